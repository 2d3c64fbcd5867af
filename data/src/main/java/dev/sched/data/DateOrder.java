package dev.sched.data;

import dev.sched.data.cell.Names;
import dev.sched.data.cell.Stamp;
import dev.sched.data.cell.Stamp.Order;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Decides whether the day or the month comes first in a column of dates. */
final class DateOrder {
  private DateOrder() {}

  /**
   * The one order that the dates allow.
   *
   * @param cell the text of each stamp, for messages
   */
  static Order of(
      Table table, int[] rows, Stamp[] stamps, IntFunction<String> cell, List<String> notes) {
    String given = table.options().get(ReadOption.DATES);
    if (given != null) {
      return Order.valueOf(given.toUpperCase(Locale.ROOT));
    }
    int[] open =
        IntStream.range(0, stamps.length)
            .filter(i -> stamps[i].form() != Stamp.Form.SETTLED)
            .toArray();
    if (open.length == 0) {
      return Order.YMD;
    }
    List<Order> orders =
        stamps[open[0]].third() < 100 ? List.of(Order.values()) : List.of(Order.DMY, Order.MDY);
    long fewest = orders.stream().mapToLong(order -> invalid(stamps, order)).min().orElse(0);
    orders = orders.stream().filter(order -> invalid(stamps, order) == fewest).toList();
    Order custom = stamps[open[0]].form() == Stamp.Form.DOTTED ? Order.DMY : table.market().dates;
    boolean withinDays = stamps.length > days(stamps, orders.get(0)).length;
    List<Order> unbroken =
        orders.size() < 2 || !withinDays
            ? List.of()
            : orders.stream().filter(order -> isUnbroken(days(stamps, order))).toList();
    Order order = orders.get(0);
    String reason = "";
    if (unbroken.size() == 1) {
      order = unbroken.get(0);
      reason = ": only then do the days follow one another";
    } else if (custom != null && orders.contains(custom)) {
      order = custom;
    } else if (fewest == 0) {
      Order other = orders.get(orders.size() - 1);
      for (int i : open) {
        Order rival =
            stamps[i].day(order) != stamps[i].day(other) ? other : orders.get(orders.size() / 2);
        if (stamps[i].day(order) != stamps[i].day(rival)) {
          throw table.error(
              rows[i],
              "the date "
                  + Names.quoted(cell.apply(i))
                  + " is ambiguous: it may be "
                  + LocalDate.ofEpochDay(stamps[i].day(order))
                  + " or "
                  + LocalDate.ofEpochDay(stamps[i].day(rival))
                  + "; "
                  + Options.say(ReadOption.DATES, "dmy")
                  + " (day first; mdy is month first)");
        }
      }
    }
    String first = order == Order.DMY ? "day" : order == Order.MDY ? "month" : "year";
    notes.add("Dates have the " + first + " first" + reason + ".");
    return order;
  }

  private static long invalid(Stamp[] stamps, Order order) {
    return Arrays.stream(stamps).filter(stamp -> stamp.day(order) == Stamp.NO_DAY).count();
  }

  private static long[] days(Stamp[] stamps, Order order) {
    return Arrays.stream(stamps).mapToLong(stamp -> stamp.day(order)).distinct().sorted().toArray();
  }

  private static boolean isUnbroken(long[] days) {
    return days.length > 1 && days[days.length - 1] - days[0] == days.length - 1;
  }
}
