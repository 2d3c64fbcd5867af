package dev.sched.grammar.parse;

import static dev.sched.grammar.Trees.parse;
import static dev.sched.grammar.Trees.shape;
import static dev.sched.grammar.Trees.source;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Sources;
import dev.sched.grammar.Trees;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Line;
import dev.sched.grammar.tree.SyntaxTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SyntaxTest {
  private static Expr expr(String text) {
    Syntax.Fragment fragment = Syntax.expression(source(text));
    assertThat(fragment.diagnostics()).isEmpty();
    return fragment.value();
  }

  private static String ungrouped(Expr expr) {
    if (expr instanceof Expr.Group group) {
      return ungrouped(group.inner());
    } else if (expr instanceof Expr.Chain chain) {
      return linked(chain.first(), chain.links());
    } else if (expr instanceof Expr.Comparison chain) {
      return linked(chain.first(), chain.links());
    } else if (expr instanceof Expr.Unary unary) {
      return "{" + unary.op().symbol() + " " + ungrouped(unary.operand()) + "}";
    } else if (expr instanceof Expr.Power power) {
      return "{" + ungrouped(power.base()) + " ^ " + ungrouped(power.exponent()) + "}";
    } else if (expr instanceof Expr.As as) {
      return "{" + ungrouped(as.value()) + " as " + as.unit().span().text() + "}";
    } else if (expr instanceof Expr.If choice) {
      return "{"
          + ungrouped(choice.condition())
          + " ? "
          + ungrouped(choice.chosen())
          + " : "
          + ungrouped(choice.otherwise())
          + "}";
    }
    return expr.span().text().replace(' ', '_');
  }

  private static String linked(Expr first, List<Expr.Link> links) {
    return links.stream()
        .map(link -> " " + link.op().symbol() + " " + ungrouped(link.operand()))
        .collect(Collectors.joining("", "{" + ungrouped(first), "}"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      -x^2                          | {- {x ^ 2}}
      a^b^c                         | {a ^ {b ^ c}}
      x^-2 * y                      | {{x ^ {- 2}} * y}
      a - b + c * d / e             | {a - b + {c * d / e}}
      -a * b                        | {{- a} * b}
      a + b as MW <= 3              | {{{a + b} as MW} <= 3}
      0 <= a <= b                   | {0 <= a <= b}
      not a == b and c or d         | {{{not {a == b}} and c} or d}
      not plant is on               | {not plant_is_on}
      2 * if a then b else c + d    | {2 * {a ? b : {c + d}}}
      3 h * nominal                 | {3_h * nominal}
      11.25 MWh/t * x / t           | {11.25_MWh/t * x / t}
      12 h*2                        | {12_h * 2}
      2 MW*f(x)                     | {2_MW * f(x)}
      1 MW-x                        | {1_MW - x}
      1000-10-20                    | {1000 - 10 - 20}
      repeat - match * like         | {repeat - {match * like}}
      """)
  void groupsOperators(String text, String grouped) {
    assertThat(ungrouped(expr(text))).isEqualTo(grouped);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      0.4h              | 0.4  | h1
      7days             | 7    | days1
      144min            | 144  | min1
      1e3EUR            | 1000 | EUR1
      1_000 MJ*L/mol    | 1000 | MJ1 L1 mol-1
      .5 EUR/m^3        | 0.5  | EUR1 m-3
      2 EUR/(MW*h^2)    | 2    | EUR1 MW-1 h-2
      2 s^-1            | 2    | s-1
      2 1/h             | 2    | h-1
      10%/h             | 10   | %1 h-1
      3 µm              | 3    | µm1
      """)
  void readsQuantities(String text, double value, String factors) {
    Expr.Quantity quantity = (Expr.Quantity) expr(text);
    assertThat(((Expr.Literal) quantity.value()).value()).isEqualTo(value);
    assertThat(quantity.unit().factors().stream().map(f -> f.symbol().text() + f.power()))
        .containsExactly(factors.split(" "));
  }

  @Test
  void readsEveryConstruct() {
    SyntaxTree tree = parse(Trees.tour());
    assertThat(tree.diagnostics()).isEmpty();
    String shape = shape(tree.declarations());
    for (Class<?> family : List.of(Decl.class, Line.class, Expr.class)) {
      for (Class<?> kind : family.getPermittedSubclasses()) {
        boolean faulty = Set.of("Broken", "Missing").contains(kind.getSimpleName());
        assertThat(shape.contains(kind.getSimpleName() + "("))
            .as(kind.getName())
            .isEqualTo(!faulty);
      }
    }
    assertThat(shape)
        .contains(
            "What the grid connection carries.\nTwo lines of it.",
            "Making product.",
            "2023-02-06T06:00");
  }

  @Test
  void takesEveryUnreservedKeywordAsAName() {
    Set<String> words =
        new TreeSet<>(
            List.of(
                "on off load cost step at points once now when each penalty per by efficiency within weight enters match like repeat piecewise collocation infeasible"
                    .split(" ")));
    Arrays.stream(Scope.values()).forEach(scope -> words.addAll(scope.words()));
    words.remove("for");
    String model =
        """
        var a, NN : MW in [0, NN] every NN initial NN
        let NN = 2 * NN - p.NN +
          NN * f(NN = NN, NN)
        require NN: NN <= 1
        require NN when NN: NN in [0, 1]
        require NN >= 0
        minimize NN = match NN { NN: NN, else: 0 }
        maximize NN
        modes NN { initial NN for NN; mode NN { stay >= NN; 1 >= NN }; NN -> NN }
        storage NN : t { inflow NN efficiency NN; loss NN per NN }
        baseline { NN = NN }
        require when m is NN: x == 0
        """;
    String expected = shape(parse(model).declarations());
    for (String word : words) {
      SyntaxTree tree = parse(model.replace("NN", word));
      assertThat(tree.diagnostics()).as(word).isEmpty();
      assertThat(shape(tree.declarations())).as(word).isEqualTo(expected.replace("NN", word));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "let y = a +~b",
        "let y =~a",
        "let y = f(~a~,~b~)",
        "let y = [1,~2~] MW",
        "var a,~b",
        "require r:~a <=~b",
        "let y = match p {~a: 1,~else: 0~}",
        "let y = if a~then b~else c",
        "storage s~{ cyclic }",
        "modes m { a ->~b }",
        "let y = a +~der(c)",
        "require a and~time >= 1",
        "let y = (3~h)"
      })
  void ignoresLineEndsWhereAStatementGoesOn(String text) {
    SyntaxTree broken = parse(text.replace("~", " // note\n\n"));
    assertThat(broken.diagnostics()).isEmpty();
    assertThat(shape(broken.declarations()))
        .isEqualTo(shape(parse(text.replace('~', ' ')).declarations()));
  }

  @Test
  void aUnitDoesNotCrossALineEnd() {
    assertThat(parse("param a = 3\nparam b = [1]\nbinary c").declarations())
        .hasSize(3)
        .noneMatch(Decl.Broken.class::isInstance);
  }

  @Test
  void readsAWordProcessorsTextLikePlainText() {
    String typed =
        "series gro\u0308ße\u00a0: MW = read(\u201cp.csv\u201d)\rparam p = \u22121e\u22123\u202fh\r\n";
    assertThat(shape(parse(typed).declarations()))
        .isEqualTo(
            shape(parse("series größe : MW = read(\"p.csv\")\nparam p = -1e-3 h").declarations()));
  }

  @Test
  void keepsLongSumsFlatAndRefusesDeepNesting() {
    assertThat(((Expr.Chain) expr("x" + " + 2 * x".repeat(100_000))).links()).hasSize(100_000);
    assertThat(expr("(".repeat(200) + "x" + ")".repeat(200))).isInstanceOf(Expr.Group.class);
    for (String[] nest :
        new String[][] {
          {"(", ")"},
          {"[", "]"},
          {"f(", ")"},
          {"-", ""},
          {"x^", ""},
          {"", ".a"},
          {"", " as m"},
          {"if ", " then 1 else 2"},
          {"if a then 1 else ", ""},
          {"match ", " { a: 1 }"}
        }) {
      SyntaxTree tree = parse("let y = " + nest[0].repeat(5000) + "x" + nest[1].repeat(5000));
      assertThat(tree.diagnostics())
          .as(nest[0] + nest[1])
          .extracting(Diagnostic::code)
          .containsExactly("limit");
    }
    assertThat(parse("component C {".repeat(5000) + "}".repeat(5000)).diagnostics())
        .extracting(Diagnostic::code)
        .containsExactly("limit");
    assertThat(parse(" ".repeat(Sources.MAX_SIZE + 1)).diagnostics())
        .extracting(Diagnostic::code)
        .containsExactly("limit");
  }

  @Test
  void everyExampleInAMessageParses() {
    Map<Scope, String> heads =
        Map.of(
            Scope.MODES,
            "modes m",
            Scope.STORAGE,
            "storage s",
            Scope.HW,
            "hw h",
            Scope.FSR,
            "fsr f",
            Scope.ANN,
            "ann a",
            Scope.WAVELET_LINES,
            "wavelets x",
            Scope.BASELINE_LINES,
            "baseline",
            Scope.TEST_LINES,
            "test \"t\"",
            Scope.DECLARATIONS,
            "component C");
    heads.forEach(
        (scope, head) -> {
          for (String word : scope.words()) {
            assertThat(parse(head + " { " + scope.example(word).orElseThrow() + " }").diagnostics())
                .as(word)
                .isEmpty();
          }
        });
  }

  @Test
  void parsesTheOutsideModels() throws IOException {
    Path shared = Path.of("../../shared");
    assumeTrue(Files.isDirectory(shared), "the outside models are not at hand");
    try (Stream<Path> files = Files.walk(shared.toRealPath())) {
      for (Path file : files.filter(path -> path.toString().endsWith(".sched")).toList()) {
        assertThat(Syntax.parse(Sources.read(file)).diagnostics()).as("%s", file).isEmpty();
      }
    }
  }
}
