package dev.sched.api.export;

import dev.sched.api.text.Wording;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/**
 * The factorable graph for Graphviz: decisions at the left, constraints and objective at the right.
 */
final class DotWriter {
  private static final List<String> SELECT_ROLES = List.of("if", "then", "else");

  private final Problem problem;
  private final Graph graph;
  private final Names names;

  DotWriter(Problem problem, Names names) {
    this.problem = problem;
    this.graph = problem.graph();
    this.names = names;
  }

  void write(Writer out) throws IOException {
    out.write(
        """
        digraph sched {
          rankdir=LR
          node [fontname="sans-serif", fontsize=10, style=filled, fillcolor=white]
          edge [fontname="sans-serif", fontsize=9, color="#667285"]
        """);
    for (int node = 0; node < graph.size(); node++) {
      writeNode(node, out);
    }
    for (int index = 0; index < problem.constraints().size(); index++) {
      Constraint row = problem.constraints().get(index);
      String label = names.constraint(index) + "\n" + range(row.lower(), row.upper());
      vertex(out, "c" + index, label, "shape=note, fillcolor=\"#fef3c7\"");
      edges(out, row.form(), "c" + index, "");
      edges(out, row.guard(), "c" + index, "when ");
    }
    Affine objective = problem.objective().times(names.goal().sign());
    String label = names.goal().sense() + " " + names.goal().name();
    vertex(
        out,
        "objective",
        label + offset(objective.constant()),
        "shape=octagon, fillcolor=\"#dcfce7\"");
    edges(out, objective, "objective", "");
    out.write("}\n");
  }

  private void writeNode(int node, Writer out) throws IOException {
    String id = "n" + node;
    String name = names.node(node).toString();
    Op op = graph.op(node);
    if (op == Op.VARIABLE) {
      Variable variable = problem.variables().get(graph.variable(node));
      String domain =
          (variable.isWhole() ? "whole " : "") + range(variable.lower(), variable.upper());
      vertex(out, id, name + "\n" + domain, "shape=box, fillcolor=\"#dbeafe\"");
    } else if (op == Op.AFFINE) {
      vertex(out, id, name + offset(graph.constant(node)), "shape=ellipse");
      edges(out, graph.form(node), id, "");
    } else {
      String detail = op == Op.POWER ? "\n^ " + Wording.number(graph.exponent(node)) : "";
      vertex(out, id, name + detail, "shape=ellipse, fillcolor=\"#f3e8ff\"");
      boolean ordered = op == Op.QUOTIENT || op == Op.MAPPING;
      for (int position = 0; position < graph.arity(node); position++) {
        String role =
            op == Op.SELECT ? SELECT_ROLES.get(position) : ordered ? "#" + (position + 1) : "";
        edge(out, graph.operand(node, position), id, role);
      }
    }
  }

  private static void edges(Writer out, Affine form, String to, String prefix) throws IOException {
    for (int term = 0; term < form.size(); term++) {
      double weight = form.coefficient(term);
      edge(
          out, form.node(term), to, (prefix + (weight == 1 ? "" : Wording.number(weight))).strip());
    }
  }

  private static void edge(Writer out, int from, String to, String label) throws IOException {
    out.write(
        "  n"
            + from
            + " -> "
            + to
            + (label.isEmpty() ? "" : " [label=" + quoted(label) + "]")
            + "\n");
  }

  private static void vertex(Writer out, String id, String label, String style) throws IOException {
    out.write("  " + id + " [label=" + quoted(label) + ", " + style + "]\n");
  }

  private static String offset(double constant) {
    return constant == 0
        ? ""
        : (constant < 0 ? "\n- " : "\n+ ") + Wording.number(Math.abs(constant));
  }

  private static String range(double lower, double upper) {
    return lower == upper
        ? "= " + Wording.number(lower)
        : "[" + Wording.number(lower) + ", " + Wording.number(upper) + "]";
  }

  private static String quoted(String text) {
    return "\"" + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + "\"";
  }
}
