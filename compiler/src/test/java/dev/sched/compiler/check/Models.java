package dev.sched.compiler.check;

import dev.sched.compiler.model.Model;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import java.util.List;

/** Checks models that are given as text. */
final class Models {
  private Models() {}

  static Source source(String text) {
    return new Source("model.sched", null, text);
  }

  static Checked check(String text) {
    return check(text, Overrides.NONE);
  }

  static Checked check(String text, Overrides overrides) {
    return Checker.check(source(text), overrides, SourceLoader.FILES);
  }

  static List<String> errors(Checked checked) {
    return checked.diagnostics().stream()
        .filter(Diagnostic::isError)
        .map(Diagnostic::code)
        .toList();
  }

  static String shown(Model model, String name) {
    return ModelText.show(model.definition(name));
  }
}
