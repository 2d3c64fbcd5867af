package dev.sched.compiler.check.expression;

import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Entity;
import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Traits;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.unit.Unit;
import dev.sched.compiler.unit.Units;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Name;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Resolves names, members and elements. */
public final class Names {
  private static final List<String> VALUES = List.of("inf", "pi", "hour", "weekday");
  private static final Map<String, String> MEANT =
      Map.of(
          "ln",
          "log",
          "avg",
          "mean",
          "average",
          "mean",
          "integrate",
          "integral",
          "previous",
          "prev",
          "infinity",
          "inf");

  private Names() {}

  public static Meaning reference(Name name, Scope scope) {
    Entity entity = scope.find(name.text());
    if (entity != null) {
      scope.run().index.refer(name.span(), entity.symbol());
      return use(entity, name.span(), scope);
    }
    return switch (name.text()) {
      case "inf" -> Value.bare(Double.POSITIVE_INFINITY, name.span());
      case "pi" -> Value.bare(Math.PI, name.span());
      case "hour" -> calendar(Term.Calendar.Field.HOUR, name.span(), scope);
      case "weekday" -> calendar(Term.Calendar.Field.WEEKDAY, name.span(), scope);
      default -> Builtins.find(name.text()).orElseGet(() -> unknown(name, scope));
    };
  }

  private static Meaning use(Entity entity, Span span, Scope scope) {
    Meaning meaning = entity.meaning(span, scope);
    if (meaning instanceof Value value && value.term() instanceof Term.Ref ref) {
      return value.withTerm(new Term.Ref(ref.name(), span));
    }
    return meaning;
  }

  private static Value calendar(Term.Calendar.Field field, Span span, Scope scope) {
    return Timeline.in(scope).hasCalendar(Wording.quote(span), span, scope)
        ? Value.of(new Term.Calendar(field, span), Unit.PLAIN, Traits.DATA)
        : Value.BAD;
  }

  private static Value unknown(Name name, Scope scope) {
    String word = name.text();
    if (word.isEmpty()
        || scope.run().lacksFile()
        || scope.run().report.has(name.span(), "unknown-name")) {
      return Value.BAD;
    }
    Diagnostic message =
        Diagnostic.error("unknown-name", name.span(), "`" + word + "` is not declared");
    if (MEANT.containsKey(word)) {
      return scope.report(Wording.meant(message, MEANT.get(word)));
    }
    if (!scope.run().maySuggest()) {
      return scope.report(message);
    }
    for (Symbol symbol : scope.run().index.symbols()) {
      Symbol owner = symbol.owner();
      if (symbol.name().equals(word) && symbol.kind() == Symbol.Kind.MODE && owner != null) {
        return scope.report(Wording.meant(message, "(" + owner.name() + " is " + word + ")"));
      }
    }
    if (Units.symbol(word).isPresent()) {
      message =
          message.withHelp("a unit follows a number and holds no spaces, as in `1 " + word + "`");
    }
    List<String> known = scope.visibleNames();
    known.addAll(VALUES);
    known.addAll(Builtins.names());
    return scope.report(
        message.help() != null && word.length() < 4
            ? message
            : Wording.suggest(message, word, known));
  }

  static Meaning member(Expr.Member expr, Scope scope) {
    Meaning target = Expressions.meaning(expr.target(), scope);
    Name name = expr.member();
    if (name.text().isEmpty()) {
      return Value.BAD;
    }
    if (!(target instanceof Meaning.Part part)) {
      if (target instanceof Value value && !value.isBad() && name.text().equals("level")) {
        return scope.report(
            Wording.meant(
                Diagnostic.error("unknown-member", expr.span(), "a store's name is its level"),
                expr.target().span().text()));
      }
      return Expressions.wrongKind(target, expr.target().span(), "a part", scope);
    }
    Entity member = part.members().own(name.text());
    if (member == null) {
      Diagnostic message =
          Diagnostic.error(
              "unknown-member", name.span(), "`" + part.name() + "` has no `" + name.text() + "`");
      return scope.report(Wording.choose(message, name.text(), part.members().ownNames()));
    }
    // A soft limit's `violation` is declared nowhere.
    if (member.symbol().name().equals(name.text())) {
      scope.run().index.refer(name.span(), member.symbol());
    }
    return use(member, expr.span(), scope);
  }

  static Meaning element(Expr.Index expr, Scope scope) {
    Meaning target = Expressions.meaning(expr.target(), scope);
    List<Integer> indices = new ArrayList<>();
    for (Expr index : expr.indices()) {
      Integer number = Constants.index(index, scope);
      if (number != null) {
        indices.add(number);
      }
    }
    boolean known = indices.size() == expr.indices().size();
    if (target instanceof Meaning.Array array) {
      return ofArray(array, known ? indices : null, expr, scope);
    }
    if (!known && target instanceof Meaning.Items) {
      return Value.BAD;
    }
    for (int i = 0; i < expr.indices().size(); i++) {
      if (!(target instanceof Meaning.Items list)) {
        return notIndexed(target, expr, i, scope);
      }
      int index = indices.get(i);
      if (index < 1 || index > list.items().size()) {
        return outside(
            expr.indices().get(i).span(),
            "there is no item " + index + " in a list of " + list.items().size(),
            "items count from 1",
            scope);
      }
      target = list.items().get(index - 1);
    }
    return target;
  }

  private static Value notIndexed(Meaning target, Expr.Index expr, int used, Scope scope) {
    if (Meaning.isBad(target)
        || (scope.isTrial() && target instanceof Value value && value.isConstant())) {
      return Value.BAD;
    }
    if (used > 0) {
      return scope.error(
          "bad-index",
          expr.span(),
          Wording.quote(expr.target().span())
              + " takes only "
              + used
              + (used == 1 ? " index" : " indices"));
    }
    return scope.error(
        "bad-index",
        expr.span(),
        Wording.quote(expr.target().span()) + " is neither an array nor a list",
        "steps have no numbers: use `prev(x)`, `first(x)` or `last(x)`");
  }

  private static Meaning ofArray(
      Meaning.Array array, @Nullable List<Integer> indices, Expr.Index expr, Scope scope) {
    if (expr.indices().size() != array.rank()) {
      return scope.error(
          "bad-index",
          expr.span(),
          "`"
              + array.name()
              + "` takes "
              + array.rank()
              + (array.rank() == 1 ? " index" : " indices"));
    }
    Entity element = indices == null ? null : array.elements().get(indices);
    if (element != null) {
      return use(element, expr.span(), scope);
    }
    Entity standIn = array.standIn();
    if (indices != null
        && (standIn == null || !(scope.isTrial() || scope.run().report.hasErrors()))) {
      List<Entity> all = List.copyOf(array.elements().values());
      return outside(
          expr.span(),
          "there is no `" + array.name() + Loops.suffix(indices) + "`",
          all.isEmpty()
              ? "the array is empty"
              : "the array runs from `"
                  + all.get(0).name()
                  + "` to `"
                  + all.get(all.size() - 1).name()
                  + "`",
          scope);
    }
    // Any element shows what its members are; a number might be the one being checked.
    Entity any = standIn != null ? standIn : array.elements().values().iterator().next();
    return any.symbol().kind() == Symbol.Kind.LET
            || any.symbol().kind() == Symbol.Kind.PARAM
            || !scope.isTrial()
        ? Value.BAD
        : use(any, expr.span(), scope.dead());
  }

  private static Value outside(Span span, String message, String help, Scope scope) {
    return scope.isDead() ? Value.BAD : scope.error("bad-index", span, message, help);
  }
}
