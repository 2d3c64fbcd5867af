package dev.sched.grammar.parse;

import dev.sched.grammar.Span;

/**
 * A piece of source text with the role that it has in its place.
 *
 * @param startsStatement whether it is the first of a declaration or of a block's line
 * @param scope the kind of block that it stands in
 */
public record Token(Kind kind, Span span, boolean startsStatement, Scope scope) {
  /** The role of a token. */
  public enum Kind {
    KEYWORD,
    NAME,
    NUMBER,
    /** A whole unit, such as {@code EUR/MWh}. */
    UNIT,
    STRING,
    DATE,
    COMMENT,
    DOC_COMMENT,
    /** An operator between two operands, {@code =} and arrows included. */
    OPERATOR,
    /** A plus or minus before an operand. */
    SIGN,
    /** The colon between a declared name and its unit. */
    ANNOTATION,
    /** A brace of a block; those of a {@code match} are punctuation. */
    BLOCK_BRACE,
    /** Brackets, commas, dots, semicolons and other colons. */
    PUNCTUATION,
    INVALID
  }
}
