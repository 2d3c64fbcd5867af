package dev.sched.api.roll;

import java.util.Locale;

/** What sets a window apart from one that was solved as planned. */
public enum Mark {
  RESUMED("from an earlier run"),
  UNPROVEN("not proven optimal"),
  OFF_PACE("off the pace of a total or a final level"),
  REPAIRED("changed to fit the actual data"),
  LENGTHENED("solved again as part of a longer one, to avoid a dead end");

  private final String phrase;

  Mark(String phrase) {
    this.phrase = phrase;
  }

  /** Follows a count of windows. */
  String phrase() {
    return phrase;
  }

  /** Its name in JSON. */
  String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
