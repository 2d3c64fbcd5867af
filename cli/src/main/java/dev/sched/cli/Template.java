package dev.sched.cli;

import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Objects;

/** A small, complete model to start from. */
enum Template {
  PLANT,
  BATTERY,
  PROCESS;

  String fileName() {
    return name().toLowerCase(Locale.ROOT) + ".sched";
  }

  byte[] content() throws IOException {
    try (InputStream in = Template.class.getResourceAsStream("templates/" + fileName())) {
      return Objects.requireNonNull(in).readAllBytes();
    }
  }
}
