package dev.sched.api.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sched.api.Models;
import dev.sched.api.Programs;
import dev.sched.api.solve.Detail;
import dev.sched.api.solve.Solution;
import dev.sched.compiler.replay.Evaluation;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportPageTest {
  private static final String HOSTILE = "</script><!--<script>window.injected = true</script>";

  private static final String PLANT =
      """
      time 1 day from 2023-10-29 in "Europe/Berlin" step 1 h
      series price : EUR/MWh = repeat [10, 50, 20, 90, 5]
      var heater : MW in [0, 3]
      var spare : t/h in [1, 2]
      modes plant { mode on { stay >= 2 h }; mode off { heater == 0 } }
      storage tank : MWh { level in [0, 4]; initial 2; final >= 2; inflow heater; outflow 1 MW }
      let power : kW = heater + 100 kW * (plant is on)
      let fees : EUR = integral(spare) * 2 EUR/t
      minimize cost : EUR = integral(price * power) + fees - 7 EUR
      baseline { heater = 1 MW }
      """;

  private record Extra(Map<String, ?> json, List<String> summary) implements Detail {}

  private static String page(Solution solution) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ReportPage.write(solution, out);
    return out.toString(StandardCharsets.UTF_8);
  }

  private static Solution withWavelets(Solution solution) {
    List<Map<String, Number>> coefficients =
        List.of(
            Map.of("batch", 0, "level", 0, "start", 0, "end", 16, "value", 1.0),
            Map.of("batch", 0, "level", 2, "start", 8, "end", 16, "value", -0.5));
    return solution.with(
        new Extra(
            Map.of(
                "refinement",
                    List.of(
                        Map.of("coefficients", 1, "objective", 9),
                        Map.of("coefficients", 2, "objective", 7)),
                "wavelets", Map.of(HOSTILE, coefficients)),
            List.of(HOSTILE)));
  }

  @Test
  void drawsEveryChartAndZoomsThemTogetherInChromium(@TempDir Path folder) throws Exception {
    assumeTrue(Programs.works("chromium", "--version"), "skipped: Chromium is not installed");
    String probe = Files.readString(Path.of(ReportPageTest.class.getResource("probe.js").toURI()));
    String page =
        page(withWavelets(Models.solve(PLANT)))
            .replace(
                "<body>",
                "<body><script>errors = []; onerror = (text) => errors.push(text)</script>")
            .replace("</body>", "<script>" + probe + "</script></body>");
    Path file = Files.writeString(folder.resolve("report.html"), page);

    String dom =
        Programs.output(
            "chromium",
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-background-networking",
            "--user-data-dir=" + folder.resolve("profile"),
            "--window-size=1200,4000",
            "--virtual-time-budget=5000",
            "--dump-dom",
            file.toUri().toString());

    String title = dom.substring(dom.indexOf("<title>") + 7, dom.indexOf("</title>"));
    JsonNode seen = new ObjectMapper().readTree(title.replace("&lt;", "<").replace("&gt;", ">"));
    assertThat(seen.get("errors")).isEmpty();
    assertThat(seen.get("injected").asBoolean()).isFalse();
    assertThat(seen.get("fetched").asInt()).isZero();
    assertThat(seen.get("drawn"))
        .extracting(JsonNode::asText)
        .contains("Price and power", "plant", "tank", "heater", "spare", "Gap over time")
        .contains("Refinement", "Wavelet coefficients of " + HOSTILE);
    // The 13th of this day's 25 hours begins at 11:00.
    assertThat(seen.get("moment").asText()).isEqualTo("Sun 29 Oct 2023 11:00");
    assertThat(seen.get("legend").asText()).endsWith("price [EUR/MWh]20");
    assertThat(seen.get("whole")).extracting(JsonNode::asText).containsExactly("0-90000");
    assertThat(seen.get("zoomed")).hasSize(1);
    String[] ends = seen.get("zoomed").get(0).asText().split("-", -1);
    assertThat(Double.parseDouble(ends[0])).isCloseTo(22_500, within(200.0));
    assertThat(Double.parseDouble(ends[1])).isCloseTo(45_000, within(200.0));
    assertThat(seen.get("reset")).isEqualTo(seen.get("whole"));
  }

  @Test
  void textStaysText() throws IOException {
    assertThat(page(withWavelets(Models.solve("var x in [0, 1]\nminimize x"))))
        .doesNotContain("<script>window.injected", "<!--")
        .contains("&lt;script&gt;window.injected");
  }

  @Test
  void theTermsAddUpToTheObjective() {
    Solution solution = Models.solve(PLANT);
    Evaluation values = solution.plan().replay().values();

    Map<String, Double> terms =
        CostTerms.of(solution.goal(), values).stream()
            .collect(Collectors.toMap(CostTerms.Part::label, part -> values.number(part.term())));

    assertThat(terms).containsOnlyKeys("integral(price * power)", "fees", "7 EUR");
    assertThat(terms.get("fees")).isCloseTo(50, within(1e-9));
    assertThat(terms.get("integral(price * power)"))
        .isCloseTo(solution.objective() - 43, within(1e-9));
  }

  @Test
  void anInfeasibleModelShowsItsConflict() throws IOException {
    assertThat(page(Models.solve("var x in [0, 1]\nrequire need: x >= 3\nminimize x")))
        .contains("Why there is no schedule", "<code>need</code> lies below its limit by 2");
  }
}
