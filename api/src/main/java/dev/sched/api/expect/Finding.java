package dev.sched.api.expect;

import dev.sched.grammar.Span;
import java.util.List;

/**
 * How one {@code test} block came out.
 *
 * @param file as the caller named it
 * @param reasons why it did not pass, each beginning with its place
 */
public record Finding(
    String file, String name, int line, Result result, List<String> reasons, double seconds) {

  /** A failure is an expectation that does not hold; an error is a test that gave no answer. */
  public enum Result {
    PASSED,
    FAILED,
    ERROR
  }

  static String at(Span span, String text) {
    return span.place() + ": " + text;
  }

  public static long count(List<Finding> findings, Result result) {
    return findings.stream().filter(finding -> finding.result() == result).count();
  }
}
