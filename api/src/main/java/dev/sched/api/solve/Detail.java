package dev.sched.api.solve;

import java.util.List;
import java.util.Map;

/** What a method or a workflow adds to a solution. */
public interface Detail {
  /** Members of the result's JSON object: maps, lists, numbers, booleans and strings. */
  Map<String, ?> json();

  /** Lines of the summary. */
  List<String> summary();
}
