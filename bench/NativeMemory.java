import dev.sched.api.Model;
import dev.sched.api.Options;
import dev.sched.api.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Measures whether solves leak native memory, on Linux. The heap is fixed and touched in advance,
 * so that what the process gains is native. The peer is the same process after its warm-up.
 *
 * <pre>
 * java -Xms128m -Xmx128m -XX:+AlwaysPreTouch -XX:TieredStopAtLevel=1 -cp 'SCHED/lib/*' \
 *   bench/NativeMemory.java
 * </pre>
 */
public final class NativeMemory {
  private static final int WARM_UP = 200;
  private static final int SOLVES = 1000;
  private static final double MOST_GROWTH = 1.05;
  private static final String STORE =
      """
      time 12 h step 1 h
      series price
      var x in [0, 3]
      storage tank : h { level in [0, 4]; initial 1; inflow x; outflow 1 }
      """;

  private NativeMemory() {}

  public static void main(String[] arguments) throws IOException {
    boolean milp =
        measure("milp", "binary b\nrequire b <= x <= 3 * b\nminimize sum(price * x + b)");
    boolean global = measure("global", "minimize sum(price * x + x^2)");
    System.exit(milp && global ? 0 : 1);
  }

  private static boolean measure(String path, String objective) throws IOException {
    Model model = Model.parse(STORE + objective);
    solve(model, 0, WARM_UP);
    long before = residentKilobytes();
    solve(model, WARM_UP, WARM_UP + SOLVES);
    long after = residentKilobytes();
    System.out.printf(
        Locale.ROOT,
        "%s: %d kB resident after %d solves, %d kB after %d more, ratio %.3f%n",
        path,
        before,
        WARM_UP,
        after,
        SOLVES,
        (double) after / before);
    return after <= MOST_GROWTH * before;
  }

  private static void solve(Model model, int from, int to) {
    IntStream.range(from, to)
        .forEach(
            seed -> {
              double[] prices = new Random(seed).doubles(12, 1, 9).toArray();
              Status status = model.series("price", prices).solve(Options.defaults()).status();
              if (status != Status.OPTIMAL) {
                throw new IllegalStateException("solve " + seed + " ended " + status);
              }
            });
  }

  private static long residentKilobytes() throws IOException {
    return Files.readAllLines(Path.of("/proc/self/status")).stream()
        .filter(line -> line.startsWith("VmRSS:"))
        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
        .sum();
  }
}
