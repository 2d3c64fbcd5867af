package dev.sched.api.output;

import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.NetworkSource;
import dev.sched.compiler.model.SeriesSource;
import dev.sched.compiler.model.Term;
import dev.sched.grammar.Span;
import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.network.Layer;
import dev.sched.runtime.network.NetworkReader;
import java.lang.reflect.RecordComponent;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A digest of models, data and settings, which does not see comments, layout or file names. */
public final class Fingerprint {
  private final MessageDigest digest = Sha256.digest();
  private final IdentityHashMap<Object, Integer> seen = new IdentityHashMap<>();

  private Fingerprint() {}

  /** Takes instances, records, collections, arrays, and what its text stands for. */
  public static String of(@Nullable Object... parts) {
    Fingerprint print = new Fingerprint();
    print.add(Version.NUMBER);
    Arrays.asList(parts).forEach(print::add);
    return HexFormat.of().formatHex(print.digest.digest(), 0, 12);
  }

  private void add(@Nullable Object value) {
    if (value instanceof Span || value instanceof SeriesSource) {
      return;
    }
    if (value instanceof Term || value instanceof NetworkSource) {
      Integer earlier = seen.putIfAbsent(value, seen.size());
      if (earlier != null) {
        word("^" + earlier);
        return;
      }
    }
    if (value instanceof Instance instance) {
      add(instance.model());
      add(instance.series());
    } else if (value instanceof Record record) {
      members(record);
    } else if (value instanceof Map<?, ?> map) {
      add(
          map.entrySet().stream()
              .sorted(Comparator.comparing(entry -> String.valueOf(entry.getKey())))
              .map(entry -> Arrays.asList(entry.getKey(), entry.getValue()))
              .toList());
    } else if (value instanceof Collection<?> items) {
      word("[" + items.size());
      items.forEach(this::add);
    } else if (value instanceof double[][] rows) {
      add(Arrays.asList(rows));
    } else if (value instanceof double[] numbers) {
      word("[" + numbers.length);
      ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * numbers.length);
      bytes.asDoubleBuffer().put(numbers);
      digest.update(bytes);
    } else if (value instanceof Curve curve) {
      add(
          IntStream.range(0, curve.points())
              .mapToObj(point -> List.of(curve.x(point), curve.y(point)))
              .toList());
    } else {
      word(String.valueOf(value));
    }
  }

  private void members(Record record) {
    word(record.getClass().getSimpleName());
    if (record instanceof NetworkSource source && source.file() != null) {
      // The weights may lie in several files, so the network is known by what was read.
      NetworkReader.read(source.file()).layers().forEach(this::layer);
      add(source.trained());
      return;
    }
    try {
      for (RecordComponent member : record.getClass().getRecordComponents()) {
        add(member.getAccessor().invoke(record));
      }
    } catch (ReflectiveOperationException fault) {
      throw new LinkageError("cannot read a " + record.getClass(), fault);
    }
  }

  private void layer(Layer layer) {
    for (int index = 0; index < layer.neurons(); index++) {
      int neuron = index;
      add(
          IntStream.range(0, layer.inputs())
              .mapToDouble(input -> layer.weight(neuron, input))
              .toArray());
      add(List.of(layer.bias(neuron), layer.activation(neuron)));
    }
  }

  private void word(String text) {
    digest.update((text.length() + ":" + text).getBytes(StandardCharsets.UTF_8));
  }
}
