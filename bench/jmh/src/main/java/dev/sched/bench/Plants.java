package dev.sched.bench;

import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.check.Checked;
import dev.sched.compiler.check.Checker;
import dev.sched.compiler.check.Overrides;
import dev.sched.compiler.check.SourceLoader;
import dev.sched.compiler.lower.Lowering;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.ModelException;
import dev.sched.grammar.Source;
import dev.sched.runtime.graph.Problem;
import java.io.IOException;
import java.nio.file.Path;

/** The models that are measured. The property {@code sched.cases} names the plants' folder. */
final class Plants {
  private static final String IRREGULAR =
      """
      var a in [1, 2]
      var b in [0.5, 3]
      var c in [0.1, 1]
      var d in [2, 5]
      require a * b + exp(c) / d <= 6
      require log(a + d) * c - sqrt(b * d) + a^3 >= -4
      require sin(a * c) + b^2 / (1 + c * d) <= 7
      minimize (a - b * c)^2 + tanh(d - a * b) * exp(-c) + a * d / b
      """;

  private Plants() {}

  static Problem lower(String name) throws IOException {
    Checked checked =
        name.equals("irregular")
            ? Checker.check(new Source(name, null, IRREGULAR), Overrides.NONE, SourceLoader.FILES)
            : Checker.check(
                Path.of(System.getProperty("sched.cases", "."), name + ".sched"), Overrides.NONE);
    Model model = checked.model();
    if (model == null) {
      throw new ModelException(checked.diagnostics());
    }
    return Lowering.lower(new Binder().bind(model)).problem();
  }
}
