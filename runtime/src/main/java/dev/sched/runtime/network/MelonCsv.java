package dev.sched.runtime.network;

import dev.sched.runtime.graph.Affine;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the five CSV files that MeLOn's MATLAB script writes. In the weight files, a row such as
 * {@code 902,901} opens the block of layer 2 and source 1.
 */
final class MelonCsv {
  private static final Pattern MEMBER = Pattern.compile("(.*)_(config|bounds|IW|LW|BW)\\.csv");
  private static final int MARK = 901;
  private static final int MAX_LAYERS = 99;

  private final Wiring wiring = new Wiring();
  private final Rows config;
  private final Rows bounds;
  private final Rows inputWeights;
  private final Rows layerWeights;
  private final Rows biases;

  private MelonCsv(Path folder, String stem) {
    config = new Rows(folder.resolve(stem + "_config.csv"));
    bounds = new Rows(folder.resolve(stem + "_bounds.csv"));
    inputWeights = new Rows(folder.resolve(stem + "_IW.csv"));
    layerWeights = new Rows(folder.resolve(stem + "_LW.csv"));
    biases = new Rows(folder.resolve(stem + "_BW.csv"));
  }

  static Network read(Path path) {
    String name = String.valueOf(path.getFileName());
    if (Files.isDirectory(path)) {
      return new MelonCsv(path, name).network();
    }
    Matcher member = MEMBER.matcher(name);
    if (!member.matches()) {
      throw new NetworkException("a MeLOn CSV set is named by its file NAME_config.csv");
    }
    return new MelonCsv(path.resolveSibling(""), member.group(1)).network();
  }

  private Network network() {
    int depth = NetworkReader.count(config.numbers(1)[0], config.place());
    if (depth > MAX_LAYERS) {
      throw new NetworkException(config.place() + ": more than " + MAX_LAYERS + " layers");
    }
    double[] fromInput = config.numbers(depth);
    double[] biased = config.numbers(depth);
    double[] fromLayer = config.numbers(depth * depth);
    int width = NetworkReader.count(config.numbers(1)[0], config.place());
    double[] sizes = config.numbers(depth);
    String sizesPlace = config.place();
    List<String> names = config.cells(depth);
    List<Network.Range> ranges = ranges(width);
    List<Affine> inputs =
        ranges.stream().map(range -> NetworkReader.scaled(wiring.input(), range)).toList();
    List<List<Affine>> layers = new ArrayList<>();
    for (int layer = 0; layer < depth; layer++) {
      Affine.Sum[] sums = new Affine.Sum[NetworkReader.count(sizes[layer], sizesPlace)];
      biases.mark(layer);
      double[] bias = biased[layer] != 0 ? biases.numbers(sums.length) : new double[sums.length];
      Arrays.setAll(sums, neuron -> new Affine.Sum().add(bias[neuron]));
      inputWeights.mark(layer, 0);
      if (fromInput[layer] != 0) {
        connect(inputWeights, inputs, sums);
      }
      for (int source = 0; source < depth; source++) {
        layerWeights.mark(layer, source);
        if (fromLayer[layer * depth + source] != 0) {
          if (source >= layer) {
            throw new NetworkException(
                "layer " + (layer + 1) + " feeds back; it must feed forward");
          }
          connect(layerWeights, layers.get(source), sums);
        }
      }
      Activation activation = NetworkReader.activation(names.get(layer), config.place());
      layers.add(Arrays.stream(sums).map(sum -> wiring.neuron(sum.build(), activation)).toList());
    }
    List<Affine> outputs = unscaled(layers.get(depth - 1));
    List.of(config, bounds, inputWeights, layerWeights, biases).forEach(Rows::end);
    return wiring.network(outputs, ranges);
  }

  private List<Affine> unscaled(List<Affine> scaled) {
    List<Affine> outputs = new ArrayList<>();
    for (Network.Range range : ranges(scaled.size())) {
      double half = (range.upper() - range.lower()) / 2;
      outputs.add(scaled.get(outputs.size()).plus(1).times(half).plus(range.lower()));
    }
    return outputs;
  }

  private List<Network.Range> ranges(int count) {
    double[] lower = bounds.numbers(count);
    double[] upper = bounds.numbers(count);
    List<Network.Range> ranges = new ArrayList<>();
    for (int at = 0; at < count; at++) {
      ranges.add(new Network.Range(lower[at], upper[at]));
    }
    return ranges;
  }

  private static void connect(Rows rows, List<Affine> sources, Affine.Sum[] sums) {
    for (Affine.Sum sum : sums) {
      double[] weights = rows.numbers(sources.size());
      for (int source = 0; source < weights.length; source++) {
        sum.add(weights[source], sources.get(source));
      }
    }
  }

  /** The rows of one file, read in order. Blank rows and trailing separators are skipped. */
  private static final class Rows {
    private final String name;
    private final List<String> lines;
    private final String separator;
    private int line;

    Rows(Path file) {
      name = String.valueOf(file.getFileName());
      String text = NetworkReader.text(NetworkReader.bytes(file));
      lines = text.lines().toList();
      separator =
          text.contains(";")
              ? ";"
              : text.strip().contains("\t") && !text.contains(",") ? "\t" : ",";
    }

    String place() {
      return name + ", line " + line;
    }

    List<String> cells(int expected) {
      List<String> cells = next();
      if (cells.isEmpty()) {
        throw new NetworkException(name + " is cut off after line " + line);
      }
      if (cells.size() != expected) {
        throw new NetworkException(place() + ": " + cells.size() + " values, not " + expected);
      }
      return cells;
    }

    double[] numbers(int expected) {
      return cells(expected).stream()
          .mapToDouble(cell -> NetworkReader.number(cell.replace(',', '.'), place()))
          .toArray();
    }

    void mark(int... indices) {
      double[] expected = Arrays.stream(indices).mapToDouble(index -> MARK + index).toArray();
      if (!Arrays.equals(numbers(indices.length), expected)) {
        throw new NetworkException(
            place() + ": expected the row that opens a block of layer " + (indices[0] + 1));
      }
    }

    void end() {
      if (!next().isEmpty()) {
        throw new NetworkException(place() + ": more rows than the stated sizes call for");
      }
    }

    private List<String> next() {
      List<String> cells = new ArrayList<>();
      while (cells.isEmpty() && line < lines.size()) {
        String row = lines.get(line++);
        if (!row.startsWith("sep=")) {
          for (String cell : row.split(separator, -1)) {
            cells.add(cell.replace("\"", "").strip());
          }
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
          cells.remove(cells.size() - 1);
        }
      }
      return cells;
    }
  }
}
