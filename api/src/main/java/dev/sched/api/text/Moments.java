package dev.sched.api.text;

import dev.sched.compiler.model.Model;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Moments of a horizon, in seconds from its start, as an operator names them. */
public final class Moments {
  private Moments() {}

  /** Such as {@code on Wednesday 2023-02-08 14:00}, or {@code at 14 h} without a calendar. */
  public static String at(Model model, long seconds) {
    return (model.time().start() == null ? "at " : "on ") + name(model, seconds);
  }

  public static String between(Model model, long from, long to) {
    return "from " + name(model, from) + " to " + name(model, to);
  }

  /** In ISO form, or as {@code 14 h} without a calendar. */
  public static String iso(Model model, long seconds) {
    return model.time().grid().label(seconds) + (model.time().start() == null ? " h" : "");
  }

  /** As JSON holds it: ISO text, or hours from the start without a calendar. */
  public static Object json(Model model, long seconds) {
    return model.time().start() == null
        ? (Object) (seconds / 3600.0)
        : model.time().grid().label(seconds);
  }

  public static String duration(long seconds) {
    return seconds < 3600 && seconds > 0
        ? Wording.number(seconds / 60.0) + " min"
        : Wording.number(seconds / 3600.0) + " h";
  }

  private static String name(Model model, long seconds) {
    ZonedDateTime start = model.time().start();
    if (start == null) {
      return Wording.number(seconds / 3600.0) + " h";
    }
    ZonedDateTime time = start.plusSeconds(seconds);
    boolean repeated = !time.withEarlierOffsetAtOverlap().equals(time.withLaterOffsetAtOverlap());
    String pattern =
        "EEEE uuuu-MM-dd HH:mm" + (time.getSecond() == 0 ? "" : ":ss") + (repeated ? "xxx" : "");
    return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(time);
  }
}
