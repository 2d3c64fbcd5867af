package dev.sched.compiler.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sched.compiler.check.scope.Limits;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LimitsTest {
  private static String lines(int count, IntFunction<String> line) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(line)
        .collect(Collectors.joining("\n", "", "\n"));
  }

  @Test
  void aLongChainOfLetsNeedsNoDeepStack() {
    String chain =
        "var x in [0, 1]\nlet a[i in 1..30000] = if i == 30000 then x else a[i + 1] + 1\nrequire a[1] >= 0\nminimize a[1]";
    assertThat(Models.check(chain).model().definitions()).hasSize(30_001);
  }

  @Test
  void aLongCycleIsShownShort() {
    List<Diagnostic> messages =
        Models.check(lines(1000, i -> "let a" + i + " = a" + (i % 1000 + 1))).diagnostics();
    assertThat(messages)
        .singleElement()
        .satisfies(
            message ->
                assertThat(message.message())
                    .contains("a1 -> a2", "...", "a1000 -> a1")
                    .hasSizeLessThan(200));
  }

  @ParameterizedTest
  @ValueSource(strings = {" + x", " * x", " / x"})
  void aFlatRunMakesNoDeepTerm(String link) {
    Model model = Models.check("var x in [1, 2]\nminimize x" + link.repeat(5000)).model();
    assertThat(depth(model.objective().value())).isLessThan(20);
  }

  private static int depth(Term term) {
    return 1 + Terms.operands(term).stream().mapToInt(LimitsTest::depth).max().orElse(0);
  }

  @Test
  void refusesFunctionsThatMultiplyEachOther() {
    String doubling =
        lines(40, i -> "fn f" + i + "(u) = f" + (i - 1) + "(u) + f" + (i - 1) + "(u)");
    assertThat(Models.errors(Models.check("fn f0(u) = u\nvar x\n" + doubling + "minimize f40(x)")))
        .containsExactly("model-too-large");
  }

  @Test
  void refusesHugeRangesAndHorizons() {
    assertThat(Models.errors(Models.check("var x[i in -999999999..999999999]")))
        .containsExactly("model-too-large");
    assertThat(Models.errors(Models.check("time 100 days step 1 s")))
        .containsExactly("too-many-steps");
    assertThat(
            Models.check(
                    "time 120 months from 2020-01-01 in \"Europe/Berlin\" step 15 min\nvar x every 1 day")
                .model()
                .horizon()
                .steps())
        .isEqualTo(3653 * 96);
  }

  @Test
  void refusesDeepParts() {
    String nested =
        "component C0() { }\n"
            + lines(31, i -> "component C" + i + "() { part inner = C" + (i - 1) + "() }");
    assertThat(Models.errors(Models.check(nested + "part top = C31()"))).isEmpty();
    assertThat(
            Models.errors(
                Models.check(nested + "component C32() { part inner = C31() }\npart top = C32()")))
        .containsExactly("nested-too-deeply");
  }

  @Test
  void refusesDeepUses() {
    SourceLoader endless = (path, name) -> new Source(name, path, "use \"x" + name + "\"");
    assertThat(Models.errors(Checker.check(Models.source("use \"x\""), Overrides.NONE, endless)))
        .containsExactly("nested-too-deeply");
  }

  @Test
  void stopsAfterManyErrors() {
    assertThat(Models.errors(Models.check(lines(600, i -> "require 1 MW <= 1 t"))))
        .hasSize(Limits.ERRORS + 1)
        .endsWith("too-many-errors");
  }
}
