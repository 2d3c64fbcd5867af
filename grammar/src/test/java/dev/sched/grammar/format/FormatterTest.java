package dev.sched.grammar.format;

import static dev.sched.grammar.Trees.parse;
import static dev.sched.grammar.Trees.shape;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sched.grammar.Span;
import dev.sched.grammar.Trees;
import dev.sched.grammar.parse.Syntax;
import dev.sched.grammar.parse.Token;
import dev.sched.grammar.tree.SyntaxTree;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class FormatterTest {
  private static String format(String text) {
    Formatter.Formatted formatted = Formatter.format(Trees.source(text));
    assertThat(formatted.errors()).as(text).isEmpty();
    return formatted.text();
  }

  private static void assertFaithful(String text) {
    String formatted = format(text);
    SyntaxTree before = parse(text);
    SyntaxTree after = parse(formatted);
    assertThat(after.diagnostics()).as(text).isEmpty();
    assertThat(shape(after.declarations())).as(text).isEqualTo(shape(before.declarations()));
    assertThat(after.comments().stream().map(Span::text))
        .containsExactlyElementsOf(
            before.comments().stream().map(note -> note.text().stripTrailing()).toList());
    assertThat(format(formatted)).as(text).isEqualTo(formatted);
  }

  @Test
  void leavesItsOwnStyleAlone() {
    assertThat(format(Trees.tour())).isEqualTo(Trees.tour());
    String windows = Trees.tour().replace("\n", "\r\n");
    assertThat(format(windows)).isEqualTo(windows);
    assertThat(format(" \n")).isEmpty();
  }

  @Test
  void tidiesSpacesBlocksAndTypography() {
    String untidy =
        """

        var x:MW in[ 0,5 ]every 15min;binary b;


        use \u201cp.sched\u201d    // why
        storage s:t
        { level in [\u22121,2];;initial 10%

        // last

              }
        let y=- x ^ 2+2 MW ^ 2*f (x)""";
    assertThat(format(untidy))
        .isEqualTo(
            """
            var x : MW in [0, 5] every 15 min
            binary b

            use "p.sched" // why
            storage s : t {
              level in [-1, 2]
              initial 10 %

              // last
            }
            let y = -x^2 + 2 MW ^ 2 * f(x)
            """);
  }

  @Test
  void leavesAFileWithErrorsAsItIs() {
    Formatter.Formatted formatted = Formatter.format(Trees.source("let  y = (1"));
    assertThat(formatted.text()).isEqualTo("let  y = (1");
    assertThat(formatted.errors()).hasSize(1);
  }

  @Property(tries = 60, seed = "1")
  void keepsTreeAndCommentsUnderAnyLayout(@ForAll long seed) {
    Random random = new Random(seed);
    String tour = Trees.tour();
    StringBuilder text = new StringBuilder();
    int end = 0;
    for (Token token : Syntax.tokens(Trees.source(tour))) {
      String word = token.span().text();
      text.append(tour, end, token.span().start())
          .append(" ".repeat(random.nextInt(3)))
          .append(word);
      if (Set.of(",", "(", "[", "{", "+", "*", "=", "->").contains(word)
          && random.nextInt(4) == 0) {
        text.append(
            List.of("\n", "\n\n\n\t", " // after\n", "\n// alone\n").get(random.nextInt(4)));
      }
      end = token.span().end();
    }
    assertThat(shape(parse(text.toString()).declarations()))
        .isEqualTo(shape(parse(tour).declarations()));
    assertFaithful(text.toString());
  }

  @Test
  void keepsEveryMutantThatStillParses() {
    Random random = new Random(2);
    int parsed = 0;
    for (int i = 0; i < Integer.getInteger("mutants", 2000); i++) {
      String text = Trees.mutant(random);
      if (parse(text).diagnostics().isEmpty()) {
        assertFaithful(text);
        parsed++;
      }
    }
    assertThat(parsed).isGreaterThan(100);
  }
}
