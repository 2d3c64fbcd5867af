package dev.sched.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.GeneralCodingRules;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The invariants of docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(place -> !place.contains("/test-classes/") && !place.contains("Test"))
          .importPackages("dev.sched");

  @ParameterizedTest
  @CsvSource({
    "grammar, data runtime compiler api lsp cli",
    "data, grammar runtime compiler api lsp cli",
    "runtime, grammar data compiler api lsp cli",
    "compiler, api lsp cli",
    "api, lsp cli",
    "lsp, api cli compiler.lower compiler.bind runtime.lp runtime.backend",
    "compiler.check, compiler.bind compiler.lower runtime.lp runtime.backend runtime.milp runtime.search",
    "compiler.replay, compiler.lower runtime.signal runtime.eval"
  })
  void aPartDoesNotUseThoseAboveIt(String part, String others) {
    String[] packages = others.replaceAll("\\S+", "dev.sched.$0..").split(" ");
    noClasses()
        .that()
        .resideInAPackage("dev.sched." + part + "..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages)
        .allowEmptyShould(true)
        .check(PRODUCT);
  }

  @Test
  void noAntlrTypeLeavesTheParser() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.sched.grammar..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.antlr..", "dev.sched.grammar.antlr..")
        .check(PRODUCT);
  }

  @Test
  void checkingReadsNoData() {
    noClasses()
        .that()
        .resideInAPackage("dev.sched.compiler.check..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(".*\\.(SeriesReader|NetworkReader|Table)")
        .check(PRODUCT);
  }

  @Test
  void onlyTheCommandLinePrintsOrExits() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.sched.cli..")
        .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .check(PRODUCT);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("dev.sched.(*).(*)..").should().beFreeOfCycles().check(PRODUCT);
  }
}
