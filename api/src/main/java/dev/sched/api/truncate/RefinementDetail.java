package dev.sched.api.truncate;

import dev.sched.api.solve.Detail;
import dev.sched.api.solve.Milestone;
import dev.sched.api.text.Wording;
import dev.sched.compiler.model.Model;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Status;
import dev.sched.runtime.wavelet.Coefficients;
import dev.sched.runtime.wavelet.Haar;
import dev.sched.runtime.wavelet.Refinement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/**
 * The rounds of a wavelet refinement, and the coefficients of its best one.
 *
 * @param baseline the baseline's objective; NaN without one, where the first schedule stands in
 */
record RefinementDetail(
    Model model, Coefficients coefficients, Refinement.Result result, double baseline)
    implements Detail {
  @Override
  public Map<String, ?> json() {
    Outcome full = result.fullGrid();
    Map<String, Object> fullGrid = new LinkedHashMap<>();
    fullGrid.put("status", full.status().label());
    fullGrid.put("objective", signed(full.objective()));
    fullGrid.put("seconds", result.fullGridSeconds());
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("refinement", result.rounds().stream().map(this::round).toList());
    members.put("refinement_stop", result.stop().name().toLowerCase(Locale.ROOT));
    members.put("full_grid", fullGrid);
    members.put("wavelets", activeCoefficients());
    members.put(
        "wavelet_order",
        Objects.requireNonNull(model.wavelets()).order() == null ? "time" : "price");
    return members;
  }

  @Override
  public List<String> summary() {
    if (result.outcome().point() == null) {
      return List.of();
    }
    double share = share(result.outcome().objective());
    List<String> lines = new ArrayList<>();
    lines.add(
        "wavelets: "
            + result.active().cardinality()
            + " of "
            + Wording.count(coefficients.size(), "coefficient")
            + (Double.isFinite(share)
                ? " reach " + Wording.percent(share) + " of the possible saving"
                : "")
            + "; "
            + Wording.count(result.rounds().size(), "round")
            + ", "
            + reason());
    Outcome full = result.fullGrid();
    if (full.point() != null) {
      String found =
          Wording.quantity(signed(full.objective()), model.goal().unit().text())
              + String.format(Locale.ROOT, " in %.1f s", result.fullGridSeconds());
      lines.add(
          full.status() == Status.OPTIMAL
              ? "full grid: quick to solve, "
                  + found
                  + "; truncate only for fewer set-point changes"
              : "full grid: " + found + ", not proven optimal");
    }
    return lines;
  }

  private String reason() {
    Integer limit = Objects.requireNonNull(model.wavelets()).limit();
    if (limit != null && result.active().cardinality() > limit) {
      return "past the limit, within which no schedule was found";
    }
    return switch (result.stop()) {
      case GAP -> "until the gap was met";
      case LIMIT -> "up to the limit";
      case ITERATIONS -> "up to the cap on iterations";
      case TOLERANCE -> "until the gain fell below the tolerance";
      case EXHAUSTED -> "until all were active";
      case TIME -> "until time ran out";
    };
  }

  private Map<String, Object> round(Refinement.Round round) {
    double bound = result.outcome().bound();
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("coefficients", round.coefficients());
    members.put("objective", signed(round.objective()));
    members.put("bound", signed(round.bound()));
    members.put("full_grid_bound", signed(bound));
    members.put("gap", Milestone.gap(round.objective(), bound));
    members.put("share", share(round.objective()));
    members.put("seconds", round.seconds());
    return members;
  }

  /** How much of the way from the reference to the best known schedule an objective has come. */
  private double share(double objective) {
    double reference =
        Double.isNaN(baseline)
            ? result.rounds().stream()
                .mapToDouble(Refinement.Round::objective)
                .filter(Double::isFinite)
                .findFirst()
                .orElse(Double.NaN)
            : signed(baseline);
    double best = Math.min(result.fullGrid().objective(), result.outcome().objective());
    return (reference - objective) / (reference - best);
  }

  private Map<String, List<Map<String, Object>>> activeCoefficients() {
    Map<String, List<Map<String, Object>>> signals = new LinkedHashMap<>();
    double[] point = result.outcome().point();
    double[] values = point == null ? new double[0] : coefficients.of(point);
    for (int index : result.active().stream().takeWhile(at -> at < values.length).toArray()) {
      Haar.Wavelet wavelet = coefficients.wavelet(index);
      Map<String, Object> members = new LinkedHashMap<>();
      members.put("batch", wavelet.batch());
      members.put("level", wavelet.level() + 1);
      members.put("start", wavelet.from());
      members.put("end", wavelet.to());
      members.put("value", values[index]);
      String name =
          Objects.requireNonNull(model.wavelets()).variables().get(coefficients.signal(index));
      signals.computeIfAbsent(name, key -> new ArrayList<>()).add(members);
    }
    return signals;
  }

  private double signed(double value) {
    return model.goal().sign() * value;
  }
}
