package dev.sched.api.verify;

import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.unit.Unit;
import dev.sched.compiler.unit.UnitSystem;
import dev.sched.data.DataException;
import dev.sched.data.cell.Names;
import dev.sched.data.cell.Units;
import dev.sched.grammar.Suggestions;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Reads the words and units of a schedule file in a model's terms. */
final class Cells {
  private static final Set<String> YES = Set.of("true", "on", "yes", "wahr", "ja", "vrai");
  private static final Set<String> NO = Set.of("false", "off", "no", "falsch", "nein", "faux");

  private Cells() {}

  /** The index of the mode that a cell names. */
  static int mode(Definition.Modes block, String text, Function<String, DataException> error) {
    List<String> names = block.modes().stream().map(Definition.Modes.Mode::name).toList();
    if (names.contains(text)) {
      return names.indexOf(text);
    }
    List<String> alike =
        names.stream().filter(name -> Names.squeezed(name).equals(Names.squeezed(text))).toList();
    if (alike.size() == 1) {
      return names.indexOf(alike.get(0));
    }
    throw error.apply(
        "`" + block.name() + "` has no mode " + Names.quoted(text) + Suggestions.hint(text, names));
  }

  /** 1 or 0 for a word such as {@code on} or {@code FALSE}, and NaN for anything else. */
  static double truth(String text) {
    String word = text.toLowerCase(Locale.ROOT);
    return YES.contains(word) ? 1 : NO.contains(word) ? 0 : Double.NaN;
  }

  /** What values in the stated unit are multiplied by; none stated means the model's own. */
  static double factor(
      Model model, Definition definition, String stated, Function<String, DataException> error) {
    Unit own = definition.head().unit();
    if (stated.isEmpty() || stated.equals(own.text()) || (own.isPlain() && isNone(stated))) {
      return 1;
    }
    String head = "`" + definition.name() + "` is given in " + Names.quoted(stated);
    String wanted = own.isPlain() ? "a plain number" : own.text();
    Unit unit =
        parse(model, stated)
            .or(() -> Optional.of(own).filter(each -> each.text().equalsIgnoreCase(stated)))
            .orElseThrow(() -> error.apply(head + ", which is no known unit; it is " + wanted));
    if (!unit.sameDimension(own)) {
      throw error.apply(head + ", which cannot be converted to " + wanted);
    }
    return unit.factorTo(own);
  }

  private static boolean isNone(String stated) {
    return stated.equals("-") || stated.equals("1") || stated.equals("0/1");
  }

  private static Optional<Unit> parse(Model model, String stated) {
    String text = stated.replace(" ", "").replace("³", "^3").replace("²", "^2").replace('·', '*');
    return model.definitions().values().stream()
        .map(definition -> definition.head().unit())
        .filter(unit -> unit.text().equals(text))
        .findFirst()
        .or(() -> new UnitSystem().parse(text))
        .or(
            () ->
                Optional.ofNullable(Units.parse(text))
                    .filter(respelt -> respelt.factor() == 1)
                    .flatMap(respelt -> new UnitSystem().parse(respelt.name())));
  }
}
