// The syntax of .sched files.
//
// Almost no word is reserved, a line end counts only in some places, and a unit holds no spaces.
// So the lexer knows only words and signs, and parse/Tagger.java gives each its role before the
// parser sees it. That leaves the parser one or two tokens of lookahead.
grammar Sched;

tokens {
  // Each statement is one of these five marks, its text, and END.
  KEYED, BARE, ARROWS, ENTRY, SHARE, END,

  // Runs of tokens without spaces between them.
  UNIT, DATE,

  // Reserved everywhere.
  AND, OR, NOT, IF, THEN, ELSE, IN, AS, IS, FOR,

  // Keywords before an operand.
  MATCH, PIECEWISE, REPEAT, LIKE,

  // Keywords after an operand. BOUNDS is the `in` of a variable or of `time`.
  BOUNDS, EVERY, ONCE, AT, POINTS, NOW, INITIAL, FROM, STEP, COLLOCATION, WHEN, EACH, PENALTY,
  PER, BY, EFFICIENCY, WITHIN, WEIGHT, ENTERS,

  // The first word of a statement; parse/Scope.java lists the words of each kind.
  USE, TIME, NEW_UNIT, PARAM, SERIES, VARIABLE, LET, DER, FN, REQUIRE, OBJECTIVE, BASELINE,
  COMPONENT, PART, BLOCK, WAVELETS, SCENARIOS, RISK, TEST,
  FLAG, SETTING, ORDER, VALUES, CHOICE, LIMIT, FLOW, LOSS, DISCRETE, CONTINUOUS, LAYER,
  INITIAL_MODE, MODE, BIND, START_DATE, EXPECT
}

file     : item* EOF;
lone     : expr END;
body     : '{' item* '}';
item     : (KEYED (declaration | line) | BARE bare | ARROWS arrows | ENTRY entry | SHARE share) END;

declaration
  : USE (STRING | NAME ('.' NAME)*)                                     # use
  | TIME expr clause*                                                   # time
  | NEW_UNIT NAME ('=' expr)?                                           # newUnit
  | PARAM head '=' expr                                                 # param
  | SERIES head clause* ('=' expr)?                                     # series
  | VARIABLE head (',' head)* clause*                                   # variable
  | LET head '=' expr                                                   # let
  | DER '(' NAME ('[' (binders | exprs) ']')? ')' '=' expr              # derivative
  | FN NAME parameters? '=' expr                                        # fn
  | REQUIRE requirement                                                 # require
  | OBJECTIVE (NAME annotation? '=')? expr                              # objective
  | BASELINE body                                                       # baseline
  | FOR binders body                                                    # loop
  | COMPONENT NAME parameters? body                                     # component
  | PART head '=' NAME arguments?                                       # part
  | BLOCK head (',' head)* clause* body                                 # block
  | WAVELETS exprs body                                                 # wavelets
  | SCENARIOS body                                                      # scenarios
  | RISK NAME expr (WEIGHT expr)?                                       # risk
  | TEST STRING body                                                    # test
  ;

line
  : FLAG                                                                # flag
  | (SETTING | ORDER BY) expr                                           # setting
  | VALUES exprs                                                        # values
  | CHOICE NAME                                                         # choice
  | LIMIT op=(IN | '<=' | '>=' | '==') expr                             # limit
  | FLOW expr (EFFICIENCY expr)?                                        # flow
  | LOSS expr PER expr                                                  # loss
  | (DISCRETE | CONTINUOUS PER) expr body                               # dynamics
  | LAYER NAME body                                                     # layer
  | INITIAL_MODE NAME (FOR expr)?                                       # initialMode
  | MODE NAME (',' NAME)* body?                                         # modeBody
  | BIND expr '=' expr                                                  # bind
  | START_DATE DATE                                                     # startDate
  | EXPECT requirement                                                  # expect
  ;

bare        : expr ('=' expr)?;
arrows      : NAME (ways+=('->' | '<->') NAME)+;
entry       : NAME '=' expr;
share       : NAME (':' expr)?;

head        : NAME ('[' binders ']')? annotation?;
annotation  : ':' (UNIT | LIKE expr);
binders     : binder (',' binder)*;
binder      : NAME IN expr '..' expr;
parameters  : '(' (parameter (',' parameter)* ','?)? ')';
parameter   : NAME annotation? ('=' expr)?;
requirement : ((NAME clause* | clause+) ':')? expr;

clause
  : (BOUNDS | EVERY | INITIAL | STEP | COLLOCATION | WHEN | EACH | PENALTY) expr
  | FROM DATE
  | AT POINTS
  | ONCE
  | NOW
  ;

// Operators are read as a flat run, so that a sum of any length takes no stack.
// parse/Precedence.java groups them, from loosest to tightest:
//   if, or, and, not, comparisons and in, as, + -, * /, signs, ^ (from the right).
expr   : REPEAT run | PIECEWISE run (WITHIN run)? | run;
run    : prefix* operand (infix prefix* operand | conversion)*;
prefix : '-' | '+' | NOT | IF expr THEN expr ELSE;
infix  : '+' | '-' | '*' | '/' | '^' | '<' | '<=' | '==' | '!=' | '>=' | '>' | IN | AND | OR;
conversion : AS UNIT;

operand
  : NUMBER UNIT?                                                        # number
  | STRING                                                              # text
  | NAME suffix* (UNIT | (IS | ENTERS) NAME)?                           # reference
  | '(' exprs ')'                                                       # group
  | '[' (expr (',' expr)* ','?)? ']' UNIT?                              # list
  | MATCH run '{' arm (',' arm)* ','? '}'                               # choose
  ;

suffix    : '.' NAME | '[' exprs ']' | arguments;
arguments : '(' (argument (',' argument)* ','?)? ')';
argument  : (NAME '=')? expr (FOR binders)*;
arm       : labels+=(NAME | ELSE) (',' labels+=(NAME | ELSE))* ':' expr;
exprs     : expr (',' expr)*;

// Before lexing, parse/Scanner.java maps other alphabets, spaces and dashes to ASCII.
NAME   : [a-zA-Z_] [a-zA-Z_0-9]*;
NUMBER : (DIGITS ('.' DIGITS)? | '.' DIGITS) ([eE] [+-]? DIGITS)?;
STRING : '"' ~["\r\n]* '"' | [\u201C\u201D\u201E] ~["\u201C\u201D\r\n]* ["\u201C\u201D];
fragment DIGITS : [0-9]+ ('_' [0-9]+)*;

OPEN_ROUND : '(';   CLOSE_ROUND : ')';
OPEN_SQUARE : '[';  CLOSE_SQUARE : ']';
OPEN_BRACE : '{';   CLOSE_BRACE : '}';
PLUS : '+';  MINUS : '-';  TIMES : '*';  DIVIDE : '/';  POWER : '^';  PERCENT : '%';
LESS : '<';  AT_MOST : '<=';  EQUAL : '==';  UNEQUAL : '!=';  AT_LEAST : '>=';  GREATER : '>';
ASSIGN : '=';  ARROW : '->';  BOTH_WAYS : '<->';
COMMA : ',';  COLON : ':';  SEMICOLON : ';';  DOT : '.';  RANGE : '..';

COMMENT : '//' ~[\r\n]*;
NEWLINE : [\r\n]+;
SPACE   : [ \t\f]+ -> skip;

// Habits from other languages, each of which gets its own message.
FOREIGN_COMMENT : '#' ~[\r\n]* | '/*' .*? ('*/' | EOF);
OPEN_STRING     : ["\u201C\u201D\u201E] ~["\r\n\u201C\u201D]*;
FOREIGN         : '**' | '&&' | '||' | '=<' | '=>' | '<>' | '~=' | ':=' | ['\u2018] ~['\u2018\u2019\r\n]* ['\u2019] | .;
