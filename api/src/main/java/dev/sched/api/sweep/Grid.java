package dev.sched.api.sweep;

import dev.sched.api.load.RequestException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Every combination of some axes' values. The last axis changes fastest. */
public final class Grid {
  private final List<Axis> axes;
  private final int size;

  public Grid(List<Axis> axes) {
    this.axes = List.copyOf(axes);
    long cases = 1;
    Set<String> names = new HashSet<>();
    for (Axis axis : axes) {
      if (axis.values().isEmpty() || !names.add(axis.name())) {
        throw new RequestException(
            "`" + axis.name() + "` must be varied once, over at least one value");
      }
      cases *= axis.values().size();
      if (cases > Axis.MOST_CASES) {
        throw Axis.tooMany();
      }
    }
    size = (int) cases;
  }

  public List<Axis> axes() {
    return axes;
  }

  public int size() {
    return size;
  }

  /** A combination's value on each axis. */
  public Map<String, String> values(int index) {
    Map<String, String> values = new LinkedHashMap<>();
    int stride = size;
    for (Axis axis : axes) {
      stride /= axis.values().size();
      values.put(axis.name(), axis.values().get(index / stride % axis.values().size()));
    }
    return values;
  }
}
