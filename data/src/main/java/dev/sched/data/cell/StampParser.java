package dev.sched.data.cell;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads dates, times and ranges in their common spellings. One scan serves them all, where trying a
 * list of java.time patterns would be slow and could not leave the order of day and month open.
 */
public final class StampParser {
  private static final Map<String, Integer> MONTHS =
      months(
          "january jan januar janner janvier janv enero ene gennaio gen januari",
          "february feb februar fevrier fevr febrero febbraio februari",
          "march mar marz maerz mrz mars marzo maart mrt",
          "april apr avril avr abril abr aprile",
          "may mai mayo maggio mag mei maj",
          "june jun juni juin junio giugno giu",
          "july jul juli juillet juil julio luglio lug",
          "august aug aout agosto ago augustus",
          "september sep sept septembre septiembre settembre set",
          "october oct oktober okt octobre octubre ottobre ott",
          "november nov novembre noviembre",
          "december dec dezember dez decembre diciembre dic dicembre");
  private static final Set<String> WEEKDAYS =
      Set.of(
          ("monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur"
                  + " thurs fri sat sun montag dienstag mittwoch donnerstag freitag samstag sonntag"
                  + " mo di mi do fr sa so")
              .split(" ", -1));
  private static final Set<String> ORDINALS = Set.of("st", "nd", "rd", "th", "er");
  private static final Set<String> UNTIL = Set.of("to", "bis");
  private static final Set<String> BEFORE_CLOCK = Set.of("at", "um", "klo", "kl");
  private static final Set<String> AFTER_CLOCK = Set.of("uhr", "h", "hrs");

  private final String text;

  /** The text with plain spaces, and a zero after its end. */
  private final char[] chars;

  private final int[] fields = new int[3];
  private int at;
  private int digits;
  private boolean broken;

  private StampParser(String text) {
    this.text = text.replace('\u00A0', ' ').replace('\u202F', ' ');
    chars = new char[text.length() + 1];
    this.text.getChars(0, text.length(), chars, 0);
  }

  private static Map<String, Integer> months(String... spellings) {
    Map<String, Integer> months = new HashMap<>();
    for (int month = 1; month <= 12; month++) {
      for (String name : spellings[month - 1].split(" ", -1)) {
        months.put(name, month);
      }
    }
    return months;
  }

  /** The stamp that the whole text is, or null. Its date may still be one that does not exist. */
  public static @Nullable Stamp parse(String text) {
    if (text.length() < 4 || text.length() > 100) {
      return null;
    }
    StampParser parser = new StampParser(text);
    Stamp start = parser.stamp();
    parser.skip(" ");
    if (start == null || parser.at == text.length()) {
      return start;
    }
    if (!parser.skip("-–—/") && !parser.takeWord(UNTIL)) {
      return null;
    }
    parser.skip(" ");
    Stamp end = parser.stamp();
    return end == null || parser.at < text.length()
        ? null
        : new Stamp(
            start.form(),
            start.first(),
            start.second(),
            start.third(),
            start.clock(),
            start.offset(),
            end);
  }

  private @Nullable Stamp stamp() {
    int begin = at;
    Stamp.Form form = date();
    if (form == Stamp.Form.NO_DATE) {
      at = begin;
    }
    int afterDate = at;
    if (form != Stamp.Form.NO_DATE) {
      skip(" ,T_");
      takeWord(BEFORE_CLOCK);
      skip(" .");
    }
    int clock = clock(form != Stamp.Form.NO_DATE);
    if (clock == Stamp.ABSENT) {
      at = afterDate;
    }
    if (clock == Stamp.ABSENT && form == Stamp.Form.NO_DATE) {
      return null;
    }
    int offset = clock == Stamp.ABSENT ? Stamp.ABSENT : offset(form != Stamp.Form.NO_DATE);
    return broken ? null : new Stamp(form, fields[0], fields[1], fields[2], clock, offset, null);
  }

  private Stamp.Form date() {
    if (takeWord(WEEKDAYS)) {
      skip(" ,.");
    }
    int month = month();
    if (month > 0) {
      skip(" .-/");
      int day = number();
      takeWord(ORDINALS);
      skip(" ,-/");
      return settled(number(), month, day);
    }
    int first = number();
    int firstDigits = digits;
    if (firstDigits == 8) {
      return settled(first / 10_000, first / 100 % 100, first % 100);
    }
    takeWord(ORDINALS);
    char mark = chars[at];
    if (first < 0 || firstDigits == 3 || firstDigits > 4 || !skip("-./ 年")) {
      return Stamp.Form.NO_DATE;
    }
    month = month();
    int second = month > 0 ? month : number();
    char secondMark = chars[at];
    if (second < 0 || (month == 0 && (digits > 2 || mark == ' ')) || !skip("-./ ,月")) {
      return Stamp.Form.NO_DATE;
    }
    int third = number();
    if (third < 0 || (month == 0 && mark != secondMark && mark != '年')) {
      return Stamp.Form.NO_DATE;
    }
    if (firstDigits == 4) {
      skip("日");
      return digits > 2 ? Stamp.Form.NO_DATE : settled(first, second, third);
    }
    if (digits != 2 && digits != 4) {
      return Stamp.Form.NO_DATE;
    }
    if (month > 0) {
      return settled(third, month, first);
    }
    settled(first, second, third);
    return mark == '.' ? Stamp.Form.DOTTED : Stamp.Form.OPEN;
  }

  private Stamp.Form settled(int year, int month, int day) {
    fields[0] = year;
    fields[1] = month;
    fields[2] = day;
    return year < 0 || day < 0 ? Stamp.Form.NO_DATE : Stamp.Form.SETTLED;
  }

  private int clock(boolean afterDate) {
    int hour = number();
    int minute = 0;
    double second = 0;
    boolean marked = afterDate;
    if (afterDate && (digits == 4 || digits == 6)) {
      second = digits == 6 ? hour % 100 : 0;
      minute = (digits == 6 ? hour / 100 : hour) % 100;
      hour /= digits == 6 ? 10_000 : 100;
    } else if (hour < 0) {
      return Stamp.ABSENT;
    } else if (chars[at] == ':' || (afterDate && (chars[at] == '.' || chars[at] == 'h'))) {
      char mark = chars[at++];
      marked = true;
      minute = number();
      broken |= digits != 2;
      if (chars[at] == mark) {
        at++;
        second = number() + fraction();
      }
    }
    int end = at;
    skip(" ");
    char half = Character.toLowerCase(chars[at]);
    if ((half == 'a' || half == 'p') && takeHalfOfDay()) {
      broken |= hour > 12;
      hour = hour % 12 + (half == 'p' ? 12 : 0);
      marked = true;
    } else if (!takeWord(AFTER_CLOCK)) {
      at = end;
    }
    long clock = 3600L * hour + 60L * minute + Math.round(second);
    broken |= minute < 0 || minute > 59 || second < 0 || second >= 60 || clock > 86_400;
    return marked ? (int) clock : Stamp.ABSENT;
  }

  private boolean takeHalfOfDay() {
    for (String rest : new String[] {"m", ".m.", ". m."}) {
      if (text.regionMatches(true, at + 1, rest, 0, rest.length())) {
        at += 1 + rest.length();
        return true;
      }
    }
    return false;
  }

  private double fraction() {
    double fraction = 0;
    if (chars[at] == '.' || chars[at] == ',') {
      at++;
      for (double scale = 0.1; isDigit(chars[at]); scale /= 10) {
        fraction += scale * (chars[at++] - '0');
      }
    }
    return fraction;
  }

  private int offset(boolean dated) {
    int end = at;
    skip(" (");
    int offset = Stamp.ABSENT;
    if (atLetter()) {
      Integer named = Zones.offsetOf(word());
      if (named == null) {
        at = end;
        return Stamp.ABSENT;
      }
      offset = named;
      end = at;
    }
    if (chars[at] == '+' || (chars[at] == '-' && dated)) {
      int shift = shift();
      if (shift != Stamp.ABSENT) {
        offset = shift;
        end = at;
      }
    }
    at = end;
    skip(")");
    if (offset != Stamp.ABSENT && chars[at] == '[' && text.indexOf(']', at) > 0) {
      at = text.indexOf(']', at) + 1;
    }
    return offset;
  }

  private int shift() {
    int sign = chars[at++] == '-' ? -1 : 1;
    int hours = number();
    int minutes = 0;
    if (digits == 4) {
      minutes = hours % 100;
      hours /= 100;
    } else if (chars[at] == ':') {
      at++;
      minutes = number();
    }
    boolean valid = hours >= 0 && hours <= 14 && minutes >= 0 && minutes % 15 == 0 && minutes < 60;
    return valid && chars[at] != '.' ? sign * (3600 * hours + 60 * minutes) : Stamp.ABSENT;
  }

  /** Reads up to eight digits; -1 if there are none. */
  private int number() {
    int value = 0;
    int end = at;
    for (char c = chars[end]; c >= '0' && c <= '9' && end - at < 8; c = chars[++end]) {
      value = 10 * value + (c - '0');
    }
    digits = end - at;
    at = end;
    return digits == 0 ? -1 : value;
  }

  private int month() {
    int begin = at;
    Integer month = atLetter() ? MONTHS.get(Names.squeezed(word())) : null;
    at = month == null ? begin : at;
    return month == null ? 0 : month;
  }

  private boolean takeWord(Set<String> words) {
    int begin = at;
    if (atLetter() && words.contains(word().toLowerCase(Locale.ROOT))) {
      return true;
    }
    at = begin;
    return false;
  }

  private String word() {
    int begin = at;
    while (atLetter()) {
      at++;
    }
    return text.substring(begin, at);
  }

  private boolean skip(String characters) {
    int begin = at;
    while ((chars[at] < '0' || chars[at] > '9') && characters.indexOf(chars[at]) >= 0) {
      at++;
    }
    return at > begin;
  }

  private boolean atLetter() {
    return chars[at] >= 'A' && Character.isLetter(chars[at]);
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
