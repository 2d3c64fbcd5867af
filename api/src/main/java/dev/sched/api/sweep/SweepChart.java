package dev.sched.api.sweep;

import dev.sched.api.text.Svg;
import dev.sched.api.text.Svg.Anchor;
import dev.sched.api.text.Wording;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The objective over the axis with the most values, and a line for each setting of the others. */
final class SweepChart {
  private static final List<String> COLOURS =
      List.of(
          "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555", "#882255");
  private static final Pattern QUANTITY =
      Pattern.compile("(-?[0-9]*\\.?[0-9]+(?:[eE][-+]?[0-9]{1,2})?) *([\\p{L}%][^ ]*)?");
  private static final int WIDTH = 860;
  private static final int LEFT = 100;
  private static final int RIGHT = 810;
  private static final int TOP = 50;
  private static final int BOTTOM = 380;
  private static final int LINE = 18;
  private static final double LETTER = 7.5;
  private static final int LONGEST_LABEL = 24;

  private final Study study;
  private final List<CaseResult> cases;
  private final Axis across;
  private final Map<String, Double> positions = new LinkedHashMap<>();
  private final Svg svg = new Svg();
  private double lowest;
  private double highest;

  SweepChart(Study study, List<CaseResult> cases) {
    this.study = study;
    this.cases = cases;
    across =
        study.axes().stream()
            .max(Comparator.comparingInt(axis -> axis.values().size()))
            .orElse(new Axis("", List.of("")));
  }

  String svg() {
    Map<String, List<CaseResult>> lines =
        cases.stream()
            .collect(Collectors.groupingBy(this::others, LinkedHashMap::new, Collectors.toList()));
    boolean legend = lines.size() > 1 && lines.size() <= COLOURS.size();
    int height = BOTTOM + 80 + (legend ? LINE * lines.size() : 0);

    String unit = study.goal().unit().text();
    text(
        LEFT,
        26,
        Anchor.START,
        Wording.heading(study.goal().name(), unit) + " by " + across.name());
    drawScale();
    drawAcross();
    int index = 0;
    for (Map.Entry<String, List<CaseResult>> line : lines.entrySet()) {
      String colour = COLOURS.get(legend ? index : 0);
      draw(line.getValue(), colour);
      if (legend) {
        int y = BOTTOM + 82 + LINE * index++;
        svg.marker(LEFT + 4, y - 4, colour, true, "");
        text(LEFT + 16, y, Anchor.START, line.getKey());
      }
    }
    long missing = cases.stream().filter(each -> !Double.isFinite(each.objective())).count();
    text(
        RIGHT,
        26,
        Anchor.END,
        (missing == 0 ? "" : Wording.count(missing, "case") + " without a schedule  ")
            + (cases.stream().anyMatch(each -> each.status() == Answer.Status.FEASIBLE)
                ? "hollow: not proven optimal"
                : ""));
    return svg.document(WIDTH, height);
  }

  private void drawScale() {
    DoubleSummaryStatistics range =
        cases.stream()
            .mapToDouble(CaseResult::objective)
            .filter(Double::isFinite)
            .summaryStatistics();
    double least = range.getCount() == 0 ? 0 : range.getMin();
    double most = range.getCount() == 0 ? 1 : range.getMax();
    double tick = Svg.tick(Math.max(most - least, 1e-4 * Math.max(1e-2, Math.abs(most))), 5);
    long first = (long) Math.floor(least / tick);
    long last = Math.max(first + 1, (long) Math.ceil(most / tick));
    lowest = first * tick;
    highest = last * tick;
    for (long index = first; index <= last; index++) {
      double y = y(index * tick);
      svg.line(LEFT, y, RIGHT, y, "#dddddd");
      text(LEFT - 8, y + 4, Anchor.END, Wording.number(index * tick, 7));
    }
  }

  /** Numbers in one unit stand at their values, and anything else at even distances. */
  private void drawAcross() {
    List<String> values = across.values().stream().distinct().toList();
    List<Matcher> parts = values.stream().map(QUANTITY::matcher).filter(Matcher::matches).toList();
    boolean numeric =
        parts.size() == values.size()
            && parts.stream().map(each -> Objects.toString(each.group(2))).distinct().count() == 1;
    double[] at =
        IntStream.range(0, values.size())
            .mapToDouble(index -> numeric ? Double.parseDouble(parts.get(index).group(1)) : index)
            .toArray();
    DoubleSummaryStatistics range = Arrays.stream(at).summaryStatistics();
    double span = range.getMax() - range.getMin();
    for (int index = 0; index < at.length; index++) {
      positions.put(
          values.get(index),
          LEFT
              + 30
              + (RIGHT - LEFT - 60) * (span == 0 ? 0.5 : (at[index] - range.getMin()) / span));
    }
    double free = 0;
    for (String value : values.stream().sorted(Comparator.comparingDouble(this::x)).toList()) {
      String label =
          value.length() > LONGEST_LABEL
              ? "..." + value.substring(value.length() - LONGEST_LABEL + 3)
              : value;
      double half = LETTER * label.length() / 2 + 4;
      if (x(value) - half >= free) {
        svg.line(x(value), BOTTOM, x(value), BOTTOM + 5, "#888888");
        text(x(value), BOTTOM + 22, Anchor.MIDDLE, label);
        free = x(value) + half;
      }
    }
    text((LEFT + RIGHT) / 2.0, BOTTOM + 48, Anchor.MIDDLE, across.name());
  }

  /** A case without a schedule breaks its line, and data files are joined by none. */
  private void draw(List<CaseResult> line, String colour) {
    StringBuilder path = new StringBuilder();
    char command = 'M';
    for (CaseResult each : line.stream().sorted(Comparator.comparingDouble(this::x)).toList()) {
      boolean solved = Double.isFinite(each.objective());
      if (solved) {
        path.append(Svg.to(command, x(each), y(each.objective())));
      }
      command = solved && !study.isData(across) ? 'L' : 'M';
    }
    svg.path(path, colour, 1.5);
    for (CaseResult each : line) {
      if (Double.isFinite(each.objective())) {
        String title =
            each.values() + ": " + Wording.quantity(each.objective(), study.goal().unit().text());
        svg.marker(
            x(each), y(each.objective()), colour, each.status() == Answer.Status.OPTIMAL, title);
      }
    }
  }

  private String others(CaseResult result) {
    return result.values().entrySet().stream()
        .filter(value -> !value.getKey().equals(across.name()))
        .map(value -> value.getKey() + " = " + value.getValue())
        .collect(Collectors.joining(", "));
  }

  private double x(CaseResult result) {
    return x(result.values().getOrDefault(across.name(), ""));
  }

  private double x(String value) {
    return positions.getOrDefault(value, (double) LEFT);
  }

  private double y(double objective) {
    return BOTTOM - (BOTTOM - TOP) * (objective - lowest) / (highest - lowest);
  }

  private void text(double x, double y, Anchor anchor, String text) {
    svg.text(x, y, anchor, "black", text);
  }
}
