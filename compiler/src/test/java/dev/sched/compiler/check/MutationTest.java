package dev.sched.compiler.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.grammar.DiagnosticText;
import dev.sched.grammar.Source;
import dev.sched.grammar.parse.Syntax;
import dev.sched.grammar.parse.Token;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Programs with words swapped, dropped and doubled get a model or a message, never a failure. */
class MutationTest {
  private static final int ROUNDS = Integer.getInteger("sched.mutations", 25);
  private static final List<String> STRANGERS =
      List.of(
          "0", "-1", "inf", "1e300", "0.5", "[]", "[[1]]", "\"a\"", "1 month", "0 h", "hour",
          "tanh", "(1, 2)");

  @Test
  void neverFails() throws IOException {
    Random random = new Random(1);
    for (Path file : ProgramsTest.programs()) {
      Source original = SourceLoader.FILES.load(file, "mutant.sched");
      List<Token> tokens =
          Syntax.tokens(original).stream()
              .filter(token -> token.kind() != Token.Kind.COMMENT)
              .toList();
      for (int round = 0; round < ROUNDS; round++) {
        String text = mutant(original.text(), tokens, random);
        try {
          check(new Source("mutant.sched", file, text));
        } catch (RuntimeException | AssertionError e) {
          throw new AssertionError(text, e);
        }
      }
    }
  }

  private static String mutant(String text, List<Token> tokens, Random random) {
    Token target = tokens.get(random.nextInt(tokens.size()));
    List<Token> alike = tokens.stream().filter(token -> token.kind() == target.kind()).toList();
    String replacement =
        switch (random.nextInt(6)) {
          case 0 -> "";
          case 1 -> tokens.get(random.nextInt(tokens.size())).span().text();
          case 2, 3 -> STRANGERS.get(random.nextInt(STRANGERS.size()));
          default -> alike.get(random.nextInt(alike.size())).span().text();
        };
    return text.substring(0, target.span().start())
        + replacement
        + text.substring(target.span().end());
  }

  private static void check(Source source) {
    Checked checked = Checker.check(source, Overrides.NONE, SourceLoader.FILES);
    checked
        .diagnostics()
        .forEach(message -> assertThat(DiagnosticText.render(message)).contains(".sched:"));
    Model model = checked.model();
    assertThat(model == null).isEqualTo(!Models.errors(checked).isEmpty());
    if (model == null) {
      return;
    }
    List<Term> terms = new ArrayList<>();
    model.definitions().values().forEach(definition -> terms.addAll(Terms.of(definition)));
    model.requirements().forEach(requirement -> terms.add(requirement.value()));
    Terms.forEach(
        terms,
        term -> {
          assertThat(term).isNotSameAs(Value.BAD.term());
          assertThat(term instanceof Term.Constant constant && Double.isNaN(constant.value()))
              .isFalse();
          assertThat(term instanceof Term.Ref ref && !model.definitions().containsKey(ref.name()))
              .isFalse();
        });
  }
}
