package dev.sched.compiler.check;

import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Span;
import dev.sched.runtime.graph.Curve;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a checked model as text, one line for each of its pieces. */
final class ModelText {
  private ModelText() {}

  static String of(Model model) {
    List<String> lines = new ArrayList<>();
    Stream.ofNullable(model.horizon()).forEach(horizon -> lines.add(show(horizon)));
    model.definitions().values().forEach(definition -> lines.add(show(definition)));
    model.requirements().forEach(requirement -> lines.add(show(requirement)));
    Stream.of(model.objective(), model.baseline(), model.wavelets(), model.scenarios())
        .filter(Objects::nonNull)
        .forEach(rest -> lines.add(show(rest)));
    return String.join("\n", lines) + "\n";
  }

  static String show(Object value) {
    if (value instanceof Term.Constant constant) {
      return show(constant.value());
    } else if (value instanceof Term.Ref ref) {
      return ref.name();
    } else if (value instanceof Term.Apply apply) {
      return apply.operator().name().toLowerCase(Locale.ROOT)
          + joined(apply.operands().stream(), "(", ")");
    } else if (value instanceof Double number) {
      return Wording.number(number);
    } else if (value instanceof Definition.Head head) {
      return head.name() + (head.unit().isPlain() ? "" : " : " + head.unit().text());
    } else if (value instanceof Horizon time) {
      return joined(
          Stream.of(time.start(), time.seconds(), time.stepSeconds(), time.collocation())
              .filter(Objects::nonNull),
          "Horizon(",
          ")");
    } else if (value instanceof Unit unit) {
      return unit.isPlain() ? "1" : unit.text();
    } else if (value instanceof Path path) {
      return path.toString().replace('\\', '/').replaceAll(".*/programs/", "");
    } else if (value instanceof Curve curve) {
      return joined(
          IntStream.range(0, curve.points()).mapToObj(i -> List.of(curve.x(i), curve.y(i))),
          "[",
          "]");
    } else if (value instanceof List<?> list) {
      return joined(list.stream(), "[", "]");
    } else if (value instanceof double[] numbers) {
      return joined(Arrays.stream(numbers).boxed(), "[", "]");
    } else if (value instanceof Object[] rows) {
      return joined(Arrays.stream(rows), "[", "]");
    }
    return value instanceof Record record ? fields(record) : String.valueOf(value);
  }

  private static String fields(Record record) {
    List<String> shown = new ArrayList<>();
    for (var component : record.getClass().getRecordComponents()) {
      try {
        Object field = component.getAccessor().invoke(record);
        if (field instanceof Boolean set) {
          if (set) {
            shown.add(component.getName());
          }
        } else if (field != null && !(field instanceof Span)) {
          boolean labelled =
              Set.of("guard", "lower", "upper", "initial").contains(component.getName());
          shown.add((labelled ? component.getName() + " " : "") + show(field));
        }
      } catch (ReflectiveOperationException e) {
        throw new LinkageError(e.getMessage(), e);
      }
    }
    return record.getClass().getSimpleName() + "(" + String.join(", ", shown) + ")";
  }

  private static String joined(Stream<?> items, String open, String close) {
    return items.map(ModelText::show).collect(Collectors.joining(", ", open, close));
  }
}
