package dev.sched.compiler.check.block;

import dev.sched.compiler.check.expression.Bounds;
import dev.sched.compiler.check.expression.Constants;
import dev.sched.compiler.check.expression.UnitResolver;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Entity;
import dev.sched.compiler.check.scope.Lazy;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Traits;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.check.statement.Lines;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.NetworkSource;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Head;
import dev.sched.grammar.tree.Line;
import dev.sched.grammar.tree.Name;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code ann}. Its outputs share one network. */
public final class AnnBlock {
  private static final List<String> ACTIVATIONS =
      List.of("linear", "tanh", "sigmoid", "relu", "softplus");

  private record Wired(NetworkSource source, List<Value> inputs) {}

  private final Decl.Block block;
  private final Scope scope;
  private final Lines lines;
  private final Lazy<Optional<Wired>> wired;

  public AnnBlock(Decl.Block block, Scope scope) {
    Name first = block.heads().get(0).name();
    this.block = block;
    this.scope = scope;
    this.lines = new Lines(block.lines(), first.span(), scope);
    this.wired =
        new Lazy<>(scope.qualify(first.text()), true, Optional.empty(), () -> Optional.of(wire()));
  }

  public Value output(Head head, Entity entity) {
    Unit unit = UnitResolver.in(scope).stated(head.unit(), scope);
    Wired network = wired.get(entity.span(), scope).orElse(null);
    if (unit == null || network == null) {
      return Value.BAD;
    }
    Term term =
        new Term.Network(
            network.source(),
            block.heads().indexOf(head),
            network.inputs().stream().map(Value::term).toList(),
            entity.span());
    entity.define(new Definition.Let(entity.head(unit), term, Definition.Let.Role.BLOCK));
    return entity.reference(
        unit, new Traits(Traits.Level.DECISION, Traits.of(network.inputs()).timed(), false));
  }

  private Wired wire() {
    List<Value> inputs = lines.plainInputs();
    Expr file = lines.setting("file");
    List<Line.Layer> written = lines.all(Line.Layer.class);
    if (file == null && written.isEmpty()) {
      lines.missing("weights", "add `file \"network.onnx\"`, or `layer` lines");
    } else if (file != null && !written.isEmpty()) {
      scope.error(
          "conflicting-lines",
          written.get(0).key().span(),
          "a network comes either from a `file` or from `layer` lines");
    }
    List<NetworkSource.Layer> layers = new ArrayList<>();
    int width = inputs.size();
    for (Line.Layer line : written) {
      NetworkSource.Layer layer = layer(line, width);
      width = layer == null ? 0 : layer.bias().length;
      if (layer != null) {
        layers.add(layer);
      }
    }
    if (!written.isEmpty() && width != 0 && width != block.heads().size() && lines.isComplete()) {
      scope.error(
          "wrong-shape",
          written.get(written.size() - 1).key().span(),
          "the last layer has "
              + Wording.count(width, "neuron")
              + ", but the block names "
              + Wording.count(block.heads().size(), "output"));
    }
    Path path = file == null ? null : Constants.path(file, scope);
    return new Wired(
        new NetworkSource(
            path,
            layers,
            block.heads().size(),
            trained(inputs.size()),
            file == null ? block.heads().get(0).name().span() : file.span()),
        inputs);
  }

  /** A layer of so many inputs, where 0 is a number that is not known. */
  private NetworkSource.@Nullable Layer layer(Line.Layer line, int inputs) {
    String activation = Constants.choice(line.activation(), ACTIVATIONS, scope);
    Map<String, Expr> entries = lines.entries(line.entries(), List.of("weights", "bias"));
    if (entries == null) {
      return null;
    }
    Expr weighted = entries.get("weights");
    Expr biased = entries.get("bias");
    if (weighted == null) {
      lines.missing(
          "weights in a layer", "add `weights = [[...], ...]`, with one row for each neuron");
      return null;
    }
    double[][] weights = Constants.matrix(weighted, "the weights", scope);
    double[][] bias =
        biased == null
            ? new double[1][weights == null ? 0 : weights.length]
            : Constants.matrix(biased, "the bias", scope);
    if (activation == null || weights == null || bias == null) {
      return null;
    }
    if (inputs != 0 && weights[0].length != inputs && lines.isComplete()) {
      scope.error(
          "wrong-shape",
          weighted.span(),
          "each neuron has "
              + Wording.count(weights[0].length, "weight")
              + ", but the layer has "
              + Wording.count(inputs, "input"),
          "write one row for each neuron");
      return null;
    }
    if (biased != null && (bias.length != 1 || bias[0].length != weights.length)) {
      scope.error(
          "wrong-shape",
          biased.span(),
          "the bias must be a list of "
              + Wording.count(weights.length, "number")
              + ", one for each neuron");
      return null;
    }
    return new NetworkSource.Layer(activation, weights, bias[0]);
  }

  private List<NetworkSource.Range> trained(int inputs) {
    List<Expr> written = lines.values("trained");
    if (!written.isEmpty() && inputs != 0 && written.size() != inputs) {
      scope.error(
          "wrong-shape",
          written.get(0).span(),
          "`trained` needs one range for each of the "
              + Wording.count(inputs, "input")
              + ", but has "
              + written.size());
    }
    List<NetworkSource.Range> ranges = new ArrayList<>();
    for (Expr expr : written) {
      Bounds range = Bounds.stated(expr, Unit.PLAIN, scope).ofData(expr.span(), scope);
      ranges.add(
          new NetworkSource.Range(
              Constants.known(range.lower(), "a training range", scope).number(),
              Constants.known(range.upper(), "a training range", scope).number()));
    }
    return ranges;
  }
}
