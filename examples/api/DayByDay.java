import dev.sched.api.Model;
import dev.sched.api.Options;
import dev.sched.api.Result;
import dev.sched.api.State;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;

/**
 * Each day, plans two days ahead on new synthetic prices, from the state that the day before left.
 *
 * <p>Run it in this folder, with Sched's jars: {@code java -cp 'SCHED/lib/*' DayByDay.java}
 */
public final class DayByDay {
  private DayByDay() {}

  public static void main(String[] arguments) {
    Model battery = Model.load(Path.of("battery.sched")).set("capacity", "3 MWh");
    Options options = Options.defaults().timeLimit(Duration.ofMinutes(1));
    for (int day = 0; day < 3; day++) {
      Result plan = battery.series("price", prices(day)).solve(options);
      double[] sold = plan.signal("discharge").values();
      System.out.printf(
          Locale.ROOT,
          "%s: %s, sells %.2f MWh today%n",
          plan.signal("discharge").times().get(0).toLocalDate(),
          plan.status(),
          Arrays.stream(sold, 0, 24).sum());
      State tomorrow = plan.stateAt("24h");
      battery = battery.state(tomorrow);
    }
  }

  private static double[] prices(int day) {
    double[] prices = new double[48];
    Arrays.setAll(prices, hour -> 70 + (30 + 5 * day) * Math.cos(Math.PI * (hour - 19) / 12));
    return prices;
  }
}
