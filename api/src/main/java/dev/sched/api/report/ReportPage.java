package dev.sched.api.report;

import dev.sched.api.output.Json;
import dev.sched.api.solve.Solution;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

/** A solution as one HTML file that needs nothing else. */
public final class ReportPage {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";

  private static final String PAGE =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" \
      content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
      %s
      <style>%s%s</style>
      </head>
      <body>
      %s
      <script type="application/json" id="data">%s</script>
      <script>/*
      %s*/
      %s</script>
      <script>%s%s%s</script>
      </body>
      </html>
      """;

  private ReportPage() {}

  public static void write(Solution solution, OutputStream out) throws IOException {
    Sections sections = new Sections(solution);

    String page =
        PAGE.formatted(
            Html.tag("title", sections.title() + " · Sched"),
            resource(UPLOT + "dist/uPlot.min.css"),
            resource("report.css"),
            sections.body(),
            // JSON has "<" only within strings, where the escape keeps it from closing the element.
            Json.text(ChartData.of(solution)).replace("<", "\\u003c"),
            resource(UPLOT + "LICENSE"),
            resource(UPLOT + "dist/uPlot.iife.min.js"),
            resource("common.js"),
            resource("timeline.js"),
            resource("solver.js"));
    out.write(page.getBytes(StandardCharsets.UTF_8));
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = ReportPage.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new FileNotFoundException(name + " is missing from the class path");
      }
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
