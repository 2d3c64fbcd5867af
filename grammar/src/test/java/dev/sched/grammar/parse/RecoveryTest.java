package dev.sched.grammar.parse;

import static dev.sched.grammar.Trees.parse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sched.grammar.DiagnosticText;
import dev.sched.grammar.Trees;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Name;
import dev.sched.grammar.tree.SyntaxTree;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecoveryTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '@',
      textBlock =
          """
      let y = a +                            | 1:12 | expected a value after `+`
      let y = f(a, b                         | 1:10 | this `(` is never closed
      let y = f(a~der(c) = 1                 | 1:10 | this `(` is never closed
      let y = (a + b]                        | 1:15 | expected `,` or `)`
      let y = 2 (a)                          | 1:11 | put an operator
      let y = a~  + b                        | 2:3  | put `+` at its end
      let y = x ** 2                         | 1:11 | write `^`
      let y = p.                             | 1:10 | expected a name after `.`
      let y = if a then b                    | 1:20 | expected `else`
      let y = match p { a: 1~b: 2 }          | 2:1  | expected `,` or `}`
      let y = match p {~  a: 1               | 1:17 | this `{` is never closed
      let y = a if b else c                  | 1:11 | `if running then
          let y = if a { 1 } else { 2 }          | 1:14 | `if running then
          let y = match p { on => 1 }            | 1:22 | expected `:`
          var z : MW >= 0                        | 1:12 | `in [0, inf]`
          require x <= 5 MW when y               | 1:19 | before a colon
          require ramp rate(x) <= 1              | 1:14 | put `:` after it
          storage s { level = [0, 1] }           | 1:19 | level in [0, 80]
          let y = 4 m^0.5                        | 1:12 | whole number
      let in = 3                             | 1:5  | reserved word
      param p = 0,5                          | 1:12 | decimal mark
      param p = 5.                           | 1:12 | digit after the point
      param p = 20 °C                        | 1:14 | in K
      param p = 1e999                        | 1:11 | too large
      param m = [1, 2; 3, 4]                 | 1:16 | list of rows
      series p : €/MWh                       | 1:12 | write `EUR`
      series p : EUR / MWh                   | 1:16 | no spaces
      series p = read("a.csv)                | 1:17 | never closed
      series p = read('a.csv')               | 1:17 | double quotes
      var x : MW in [0, 1] evry 1 h          | 1:22 | did you mean `every`?
      var x every 1 h once                   | 1:17 | one grid
      var x step 1 h                         | 1:7  | takes no `step`
      var x = 3                              | 1:7  | use `let` or `param`
      require x = 3                          | 1:11 | compare with `==`
      require when a x >= 1                  | 1:16 | expected `:`
      x <= 3                                 | 1:1  | write `require`
      minimise x                             | 1:1  | did you mean `minimize`?
      time 1 day                             | 1:1  | needs a `step`
      time 1 day from 2023-02-30 step 1 h    | 1:17 | no 2023-02-30
      time 1 day from 06.02.2023 step 1 h    | 1:17 | not a date
      storage s { inflwo x }                 | 1:13 | did you mean `inflow`?
      storage s { loss 1 % }                 | 1:21 | expected `per`
      storage s {~  cyclic                   | 1:11 | this `{` is never closed
      storage s~  cyclic~}                   | 1:10 | expected `{`
      storge s {~  level in [0, 1]~}         | 1:1  | did you mean `storage`?
      modes m {~  mode a { x >= 1~  a -> a~} | 2:10 | this `{` is never closed
      modes m { mode a { x = 1 } }           | 1:22 | compare with `==`
      binary a }                             | 1:10 | closes no block
      binary a # why                         | 1:10 | starts with `//`
      """)
  void reportsOneErrorAndReadsOn(String text, String place, String words) {
    SyntaxTree tree = parse(text.replace('~', '\n') + "\nbinary after\n");
    assertThat(tree.diagnostics())
        .extracting(DiagnosticText::render)
        .singleElement()
        .asString()
        .startsWith("m.sched:" + place + ":")
        .contains(words);
    assertThat(tree.declarations())
        .last()
        .isInstanceOfSatisfying(
            Decl.Variable.class, last -> assertThat(last.span().text()).isEqualTo("binary after"));
  }

  @Test
  void keepsTheNamesOfBrokenDeclarations() {
    SyntaxTree tree =
        parse("var a, b : MW in [0,\nlet c : MW = 2 *\nparm d = 1\ne = 3\nminimize f : = 1");
    assertThat(tree.diagnostics())
        .extracting(error -> error.span().line())
        .containsExactly(1, 2, 3, 4, 5);
    assertThat(tree.declarations().get(1))
        .isInstanceOfSatisfying(
            Decl.Let.class, let -> assertThat(let.value()).isInstanceOf(Expr.Missing.class));
    assertThat(
            tree.declarations().stream()
                .filter(Decl.Broken.class::isInstance)
                .flatMap(broken -> ((Decl.Broken) broken).names().stream())
                .map(Name::text))
        .containsExactly("a", "b", "d", "e", "f");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "3 +", "1 2", "(", "}", "a; b", "€"})
  void refusesWhatIsNotOneExpression(String text) {
    Syntax.Fragment fragment = Syntax.expression(Trees.source(text));
    assertThat(fragment.value()).isInstanceOf(Expr.Missing.class);
    assertThat(fragment.diagnostics()).hasSize(1);
  }

  @Test
  void anyTextGivesATreeAndHumanMessages() {
    Random random = new Random(1);
    for (int i = 0; i < Integer.getInteger("mutants", 2000); i++) {
      String text = Trees.mutant(random);
      try {
        SyntaxTree tree = parse(text);
        String shape = Trees.shape(tree.declarations());
        if (shape.contains("Broken(") || shape.contains("Missing(")) {
          assertThat(tree.diagnostics()).isNotEmpty();
        }
        tree.diagnostics()
            .forEach(
                error ->
                    assertThat(DiagnosticText.render(error)).doesNotContain("null", "EOF", "NAME"));
        int end = 0;
        for (Token token : Syntax.tokens(tree.source())) {
          assertThat(text.substring(end, token.span().start())).isBlank();
          end = token.span().end();
        }
        assertThat(text.substring(end)).isBlank();
        Syntax.expression(Trees.source(text.substring(text.lastIndexOf('=') + 1)));
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("on this text:\n" + text, e);
      }
    }
  }
}
