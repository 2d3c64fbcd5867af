package dev.sched.data.time;

import dev.sched.data.Options;
import dev.sched.data.ReadOption;
import dev.sched.data.cell.Names;
import dev.sched.data.cell.Stamp;
import dev.sched.data.cell.Stamp.Order;
import dev.sched.data.table.Table;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;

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
    int open = 0;
    while (open < stamps.length && stamps[open].form() == Stamp.Form.SETTLED) {
      open++;
    }
    if (open == stamps.length) {
      return Order.YMD;
    }
    List<Order> orders =
        stamps[open].third() < 100 ? List.of(Order.values()) : List.of(Order.DMY, Order.MDY);
    Map<Order, Integer> faults = new EnumMap<>(Order.class);
    for (Order each : orders) {
      faults.put(each, invalid(stamps, each));
    }
    int fewest = Collections.min(faults.values());
    faults.values().removeIf(count -> count > fewest);
    orders = List.copyOf(faults.keySet());
    Order custom =
        stamps[open].form() == Stamp.Form.DOTTED ? Order.DMY : table.market().dateOrder();
    List<Order> unbroken =
        orders.size() < 2 || stamps.length == days(stamps, orders.get(0)).length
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
      for (int i = open; i < stamps.length; i++) {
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

  private static int invalid(Stamp[] stamps, Order order) {
    int count = 0;
    for (Stamp stamp : stamps) {
      count += stamp.day(order) == Stamp.NO_DAY ? 1 : 0;
    }
    return count;
  }

  private static long[] days(Stamp[] stamps, Order order) {
    return Arrays.stream(stamps).mapToLong(stamp -> stamp.day(order)).distinct().sorted().toArray();
  }

  private static boolean isUnbroken(long[] days) {
    return days.length > 1 && days[days.length - 1] - days[0] == days.length - 1;
  }
}
