package dev.sched.data.cell;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The names by which files give time zones. */
public final class Zones {
  private static final Map<String, Integer> MINUTES =
      Map.ofEntries(
          Map.entry("z", 0),
          Map.entry("utc", 0),
          Map.entry("gmt", 0),
          Map.entry("wet", 0),
          Map.entry("west", 60),
          Map.entry("bst", 60),
          Map.entry("cet", 60),
          Map.entry("mez", 60),
          Map.entry("cest", 120),
          Map.entry("mesz", 120),
          Map.entry("eet", 120),
          Map.entry("eest", 180),
          Map.entry("est", -300),
          Map.entry("edt", -240),
          Map.entry("cst", -360),
          Map.entry("cdt", -300),
          Map.entry("mst", -420),
          Map.entry("mdt", -360),
          Map.entry("pst", -480),
          Map.entry("pdt", -420),
          Map.entry("aest", 600),
          Map.entry("aedt", 660),
          Map.entry("jst", 540));

  /** In a header these name a civil time, with its summer time. */
  private static final Map<String, String> REGIONS =
      Map.ofEntries(
          Map.entry("cet", "Europe/Brussels"),
          Map.entry("cest", "Europe/Brussels"),
          Map.entry("mez", "Europe/Berlin"),
          Map.entry("mesz", "Europe/Berlin"),
          Map.entry("eet", "Europe/Helsinki"),
          Map.entry("eest", "Europe/Helsinki"),
          Map.entry("wet", "Europe/Lisbon"),
          Map.entry("bst", "Europe/London"),
          Map.entry("dk", "Europe/Copenhagen"),
          Map.entry("ept", "America/New_York"),
          Map.entry("edt", "America/New_York"),
          Map.entry("cpt", "America/Chicago"),
          Map.entry("cdt", "America/Chicago"),
          Map.entry("ppt", "America/Los_Angeles"),
          Map.entry("pdt", "America/Los_Angeles"));

  private static final Pattern OFFSET =
      Pattern.compile("(?i)(?:UTC|GMT) ?([-+])(\\d\\d?)(?::?(\\d\\d))?");
  private static final Pattern REGION = Pattern.compile("[A-Z][a-z]+/[A-Z][A-Za-z_]+");

  private Zones() {}

  /** The offset in seconds of an abbreviation such as CEST, or null. */
  public static @Nullable Integer offsetOf(String abbreviation) {
    Integer minutes = MINUTES.get(abbreviation.toLowerCase(Locale.ROOT));
    return minutes == null ? null : 60 * minutes;
  }

  /** The zone that a header such as {@code MTU (CET/CEST)} or {@code HourUTC} names, or null. */
  public static @Nullable ZoneId inName(String name) {
    try {
      Matcher offset = OFFSET.matcher(name);
      Matcher region = REGION.matcher(name);
      if (region.find() && ZoneId.getAvailableZoneIds().contains(region.group())) {
        return ZoneId.of(region.group());
      }
      if (offset.find()) {
        int minutes = offset.group(3) == null ? 0 : Integer.parseInt(offset.group(3));
        int seconds = 3600 * Integer.parseInt(offset.group(2)) + 60 * minutes;
        return ZoneOffset.ofTotalSeconds(offset.group(1).equals("-") ? -seconds : seconds);
      }
    } catch (DateTimeException e) {
      return null;
    }
    ZoneId fixed = null;
    for (String word : Names.words(name).split(" ", -1)) {
      if (REGIONS.containsKey(word)) {
        return ZoneId.of(REGIONS.get(word));
      }
      Integer offset = word.equals("z") || word.equals("west") ? null : offsetOf(word);
      fixed = offset == null ? fixed : ZoneOffset.ofTotalSeconds(offset);
    }
    return fixed;
  }
}
