package dev.sched.compiler.bind;

import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.ModelException;
import dev.sched.compiler.model.NetworkSource;
import dev.sched.compiler.model.SeriesSource;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.compiler.scenario.Expansion;
import dev.sched.compiler.unit.Unit;
import dev.sched.compiler.unit.Units;
import dev.sched.data.DataException;
import dev.sched.data.SeriesAddress;
import dev.sched.data.TimeSeries;
import dev.sched.data.read.SeriesReader;
import dev.sched.grammar.Diagnostic;
import dev.sched.runtime.network.Network;
import java.nio.file.Files;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Reads a model's series and networks. One binder reads each file once, for any thread. */
public final class Binder {
  /** By all that a reading depends on. */
  private final Map<List<?>, TimeSeries> files = new ConcurrentHashMap<>();

  private final NetworkBinder networks = new NetworkBinder();

  /**
   * The model with its data, and with its scenarios expanded. Throws a {@link ModelException} with
   * every fault in the data.
   */
  public Instance bind(Model model) {
    return bind(Expansion.expand(model), false);
  }

  /**
   * The model with stand-ins for the files that are not at hand. It has the real model's form, but
   * must not be solved.
   */
  public Instance bindWhatExists(Model model) {
    return bind(Expansion.expand(model), true);
  }

  /** Whether every series and network of the model can be read from somewhere. */
  public static boolean atHand(Model model) {
    return model.definitions().values().stream()
            .allMatch(
                definition ->
                    !(definition instanceof Definition.Series series)
                        || series.sources().stream().allMatch(Binder::atHand))
        && networkUses(model).stream().allMatch(use -> NetworkBinder.atHand(use.source()));
  }

  public static boolean atHand(SeriesSource source) {
    return source instanceof SeriesSource.File file
        ? Files.exists(file.path())
        : !(source instanceof SeriesSource.Unbound);
  }

  private Instance bind(Model model, boolean standIns) {
    List<Diagnostic> errors = new ArrayList<>();
    Map<String, double[]> series = new LinkedHashMap<>();
    for (Definition definition : model.definitions().values()) {
      if (definition instanceof Definition.Series declared) {
        try {
          series.put(declared.name(), values(declared, model.horizon(), standIns));
        } catch (ModelException fault) {
          errors.addAll(fault.diagnostics());
        }
      }
    }
    Map<NetworkSource, Network> loaded = new HashMap<>();
    for (Term.Network use : networkUses(model)) {
      try {
        loaded.put(use.source(), networks.bind(use, standIns));
      } catch (ModelException fault) {
        errors.addAll(fault.diagnostics());
      }
    }
    if (!errors.isEmpty()) {
      throw new ModelException(errors.stream().distinct().toList());
    }
    return new Instance(model, series, loaded);
  }

  private static List<Term.Network> networkUses(Model model) {
    List<Term.Network> uses = new ArrayList<>();
    Terms.forEach(
        model.terms(),
        term -> {
          if (term instanceof Term.Network use) {
            uses.add(use);
          }
        });
    return uses;
  }

  private double[] values(Definition.Series series, @Nullable Horizon horizon, boolean standIns) {
    SeriesSource source = series.sources().get(0);
    long[] boundaries = horizon == null ? new long[] {0, 1} : horizon.boundaries(series.cadence());
    double[] values = new double[boundaries.length - 1];
    if (standIns && !atHand(source)) {
      // Of both signs and never zero, so that no term of the model folds away.
      Arrays.setAll(values, index -> 0.51 + 2 * Math.cos(index));
      return values;
    }
    if (horizon != null && horizon.elapsed() > 0 && countsFromAnchor(series, horizon)) {
      double[] all = values(series, horizon.fromAnchor(), standIns);
      return Arrays.copyOfRange(all, all.length - values.length, all.length);
    }
    if (source instanceof SeriesSource.Inline inline) {
      int given = inline.values().length;
      if (given < values.length && (!inline.repeat() || given == 0)) {
        String count = " has " + given + " values, but the horizon needs " + values.length;
        throw new ModelException(
            Diagnostic.error("bad-data", source.span(), "`" + series.name() + "`" + count)
                .withHelp("add values, or write `repeat` before the list"));
      }
      Arrays.setAll(values, index -> inline.values()[index % given]);
      return values;
    }
    ZonedDateTime start = horizon == null ? null : horizon.start();
    try {
      TimeSeries data = read(series, start == null ? null : start.getZone());
      double factor = factor(data, series);
      double[] resampled = data.resample(start, boundaries);
      for (int index = 0; index < values.length; index++) {
        values[index] = factor * resampled[index];
      }
      return values;
    } catch (DataException fault) {
      throw new ModelException(
          Diagnostic.error("bad-data", source.span(), String.valueOf(fault.getMessage())));
    }
  }

  /** Lists, and files that no date ties to the horizon, go on where an earlier run left them. */
  private boolean countsFromAnchor(Definition.Series series, Horizon horizon) {
    SeriesSource source = series.sources().get(0);
    ZonedDateTime start = horizon.start();
    if (!(source instanceof SeriesSource.File) || start == null) {
      return !(source instanceof SeriesSource.Given);
    }
    try {
      TimeSeries.Clock clock = read(series, start.getZone()).clock();
      return clock == TimeSeries.Clock.NONE || clock == TimeSeries.Clock.ELAPSED;
    } catch (DataException reportedLater) {
      return false;
    }
  }

  private TimeSeries read(Definition.Series series, @Nullable ZoneId zone) {
    SeriesSource source = series.sources().get(0);
    if (source instanceof SeriesSource.Given given) {
      return given.series();
    }
    if (source instanceof SeriesSource.File file) {
      SeriesAddress address = new SeriesAddress(file.path(), file.column(), file.options());
      // Only a series in money may take a market file's price column without naming it.
      boolean price =
          series.head().unit().dimensions().keySet().stream()
              .anyMatch(base -> base.matches("[A-Z]{3}"));
      return files.computeIfAbsent(
          Arrays.asList(file.path(), file.column(), file.options(), zone, price),
          key -> SeriesReader.read(address, zone, price));
    }
    throw new ModelException(
        Diagnostic.error("bad-data", source.span(), "`" + series.name() + "` has no values")
            .withHelp("name a file with --data " + series.name() + "=FILE"));
  }

  private static double factor(TimeSeries data, Definition.Series series) {
    String stated = data.unit();
    Unit wanted = series.head().unit();
    String currency = data.currency();
    if (stated == null && (currency == null || wanted.dimensions().containsKey(currency))) {
      return 1;
    }
    // A file that names only its currency cannot be in another.
    stated = stated == null ? String.valueOf(currency) : stated;
    Unit found = stated.equals(wanted.text()) ? wanted : Units.parse(stated).orElse(null);
    if (found == null || !found.sameDimension(wanted)) {
      String target = wanted.isPlain() ? "a plain number" : wanted.text();
      throw new ModelException(
          Diagnostic.error(
                  "data-unit",
                  series.sources().get(0).span(),
                  data.name() + " is in " + stated + ", which cannot be converted to " + target)
              .withHelp(
                  "declare `"
                      + series.name()
                      + "` in the file's unit, or say what the file holds with the `unit` option"));
    }
    return found.factorTo(wanted);
  }
}
