package dev.sched.compiler.check;

import dev.sched.compiler.check.block.AnnBlock;
import dev.sched.compiler.check.block.FsrBlock;
import dev.sched.compiler.check.block.HwBlock;
import dev.sched.compiler.check.block.ModesBlock;
import dev.sched.compiler.check.block.StorageBlock;
import dev.sched.compiler.check.expression.Derivatives;
import dev.sched.compiler.check.expression.Loops;
import dev.sched.compiler.check.expression.UnitResolver;
import dev.sched.compiler.check.expression.UserFunction;
import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Entity;
import dev.sched.compiler.check.scope.Lazy;
import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.check.statement.Objectives;
import dev.sched.compiler.check.statement.Params;
import dev.sched.compiler.check.statement.Requirements;
import dev.sched.compiler.check.statement.SeriesDeclaration;
import dev.sched.compiler.check.statement.Variables;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Head;
import dev.sched.grammar.tree.Name;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Enters the statements of a file or a component into a scope, and checks them in their order. */
final class Declarations {
  private final Scope scope;
  private final @Nullable Symbol owner;
  private final List<Runnable> steps = new ArrayList<>();
  private final List<Runnable> yielding = new ArrayList<>();
  private final Map<String, Span> requirementNames = new HashMap<>();

  /** The owner is the component whose body this is, if any. */
  Declarations(Scope scope, @Nullable Symbol owner) {
    this.scope = scope;
    this.owner = owner;
  }

  void addAll(List<Decl> statements) {
    statements.forEach(this::add);
    yielding.forEach(Runnable::run);
    yielding.clear();
  }

  void checkAll() {
    steps.forEach(Runnable::run);
  }

  private void add(Decl statement) {
    if (statement instanceof Decl.Param param) {
      declare(Symbol.Kind.PARAM, param.head(), param, entity -> Params.param(param, entity));
    } else if (statement instanceof Decl.Let let) {
      declare(Symbol.Kind.LET, let.head(), let, entity -> Params.let(let, entity));
    } else if (statement instanceof Decl.Series series) {
      declare(
          Symbol.Kind.SERIES,
          series.head(),
          series,
          entity -> SeriesDeclaration.check(series, entity));
    } else if (statement instanceof Decl.Variable variable) {
      Symbol.Kind kind =
          variable.kind() == Decl.Kind.STATE ? Symbol.Kind.STATE : Symbol.Kind.VARIABLE;
      variable
          .heads()
          .forEach(
              head ->
                  declare(kind, head, variable, entity -> Variables.check(variable, head, entity)));
    } else if (statement instanceof Decl.Fn fn) {
      declare(Symbol.Kind.FUNCTION, fn.head(), fn, entity -> UserFunction.declare(fn, entity));
    } else if (statement instanceof Decl.Part part) {
      declare(Symbol.Kind.PART, part.head(), part, entity -> Parts.part(part, entity));
    } else if (statement instanceof Decl.Component component && owner == null) {
      declare(
          Symbol.Kind.COMPONENT,
          component.head(),
          component,
          entity -> Parts.component(component, entity));
    } else if (statement instanceof Decl.Block block) {
      block(block);
    } else if (statement instanceof Decl.Require require) {
      requirement(require);
    } else if (statement instanceof Decl.For || statement instanceof Decl.Derivative) {
      Derivatives.in(scope).collect(statement, scope);
      steps.add(() -> Requirements.statement(statement, List.of(), true, scope));
    } else if (statement instanceof Decl.Broken broken) {
      scope.run().broken.add(broken.keyword());
      broken
          .names()
          .forEach(name -> unlessTaken(Symbol.Kind.LET, name, broken, null, entity -> Value.BAD));
    } else if (owner != null) {
      scope.error(
          "out-of-place",
          Wording.firstWord(statement),
          Wording.quote(Wording.firstWord(statement)) + " cannot stand in a component",
          "move it to the top level of the file");
    } else if (statement instanceof Decl.Unit unit) {
      steps.add(UnitResolver.in(scope).declare(unit, scope));
    } else if (statement instanceof Decl.Objective objective && objective.head() != null) {
      unlessTaken(
          Symbol.Kind.OBJECTIVE,
          objective.head().name(),
          objective,
          objective.head().doc(),
          entity -> Objectives.stated(objective, scope));
    } else if (statement instanceof Decl.Fix) {
      scope.error("out-of-place", statement.span(), "this belongs in a `baseline`");
    }
  }

  private void block(Decl.Block block) {
    Map<Scope, AnnBlock> networks = new HashMap<>();
    for (Head head : block.heads()) {
      Symbol.Kind kind =
          block.kind() == Decl.BlockKind.MODES ? Symbol.Kind.MODES : Symbol.Kind.BLOCK;
      declare(
          kind,
          head,
          block,
          entity ->
              switch (block.kind()) {
                case MODES -> new ModesBlock(block, entity).check();
                case STORAGE -> new StorageBlock(block, entity).check();
                case HW -> new HwBlock(block, entity).check();
                case FSR -> FsrBlock.check(block, entity);
                case ANN ->
                    networks
                        .computeIfAbsent(entity.scope(), home -> new AnnBlock(block, home))
                        .output(head, entity);
              });
    }
  }

  private void requirement(Decl.Require require) {
    Name name = require.name();
    if (name != null) {
      Span earlier = requirementNames.putIfAbsent(name.text(), name.span());
      if (earlier != null) {
        scope.duplicate(name, earlier);
      }
      scope
          .run()
          .index
          .declare(Symbol.Kind.REQUIREMENT, name, require.span(), owner, require.doc());
    }
    if (name == null || require.penalty() == null) {
      steps.add(() -> Requirements.check(require, List.of(), scope));
      return;
    }
    Lazy<Value> violation =
        new Lazy<>(
            name.text(), false, Value.BAD, () -> Requirements.check(require, List.of(), scope));
    steps.add(() -> violation.get(name.span(), scope));
    unlessTaken(
        Symbol.Kind.REQUIREMENT,
        name,
        require,
        require.doc(),
        entity -> {
          Scope members = scope.child();
          members.put(
              "violation",
              new Entity(
                  entity.name() + ".violation",
                  entity.symbol(),
                  scope,
                  member -> violation.get(name.span(), scope)));
          return new Meaning.Part(entity.name(), members);
        });
  }

  /** Declares a name that gives way to any other declaration of it. */
  private void unlessTaken(
      Symbol.Kind kind,
      Name name,
      Decl statement,
      @Nullable String doc,
      Function<Entity, Meaning> check) {
    yielding.add(
        () -> {
          Symbol symbol = scope.run().index.declare(kind, name, statement.span(), owner, doc);
          if (scope.own(name.text()) == null) {
            scope.put(name.text(), new Entity(scope.qualify(name.text()), symbol, scope, check));
          }
        });
  }

  private void declare(
      Symbol.Kind kind, Head head, Decl statement, Function<Entity, Meaning> check) {
    Name name = head.name();
    Symbol symbol = scope.run().index.declare(kind, name, statement.span(), owner, head.doc());
    Entity earlier = owner == null ? scope.find(name.text()) : scope.own(name.text());
    // The user's names hide the library's, unless both would be signals of the model.
    boolean hides =
        earlier != null
            && scope.own(name.text()) == null
            && !(isDefinition(kind) && isDefinition(earlier.symbol().kind()));
    boolean repeated = earlier != null && !hides;
    if (earlier != null && repeated) {
      scope.duplicate(name, earlier.span());
    }
    Scope home = repeated ? scope.trial() : scope;
    scope.run().countDefinition(name.span());
    Entity entity =
        new Entity(
            scope.qualify(name.text()),
            symbol,
            home,
            head.indices().isEmpty() ? check : array -> array(head, array, check));
    if (!repeated) {
      scope.put(name.text(), entity);
    }
    steps.add(entity::finish);
  }

  private static boolean isDefinition(Symbol.Kind kind) {
    return kind != Symbol.Kind.FUNCTION && kind != Symbol.Kind.COMPONENT;
  }

  private static Meaning array(Head head, Entity array, Function<Entity, Meaning> check) {
    Map<List<Integer>, Entity> elements = new LinkedHashMap<>();
    List<Entity> standIns = new ArrayList<>();
    boolean known =
        Loops.each(
            head.indices(),
            array.symbol().declaration(),
            array.scope(),
            pass -> {
              array.scope().run().countDefinition(array.span());
              Entity element =
                  new Entity(
                      array.name() + Loops.suffix(pass.indices()),
                      array.symbol(),
                      pass.scope(),
                      check);
              array.later(element::finish);
              if (pass.real()) {
                elements.put(pass.indices(), element);
              } else {
                standIns.add(element);
              }
            });
    if (!known && !array.scope().isTrial()) {
      return Value.BAD;
    }
    return new Meaning.Array(
        array.name(), head.indices().size(), elements, standIns.isEmpty() ? null : standIns.get(0));
  }
}
