package dev.sched.runtime.network;

import dev.sched.runtime.graph.Affine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** A row-major array of signals, with NumPy's rules for shapes. */
final class Tensor {
  private static final int MAX_RANK = 8;
  private static final long MAX_TERMS = 20_000_000;

  private final int[] shape;
  private final List<Affine> entries;

  Tensor(int[] shape, List<Affine> entries) {
    if (size(shape) != entries.size()) {
      throw new NetworkException(
          entries.size() + " values do not fill the shape " + Arrays.toString(shape));
    }
    this.shape = shape.clone();
    this.entries = entries;
  }

  static Tensor of(int[] shape, double... numbers) {
    return new Tensor(shape, Arrays.stream(numbers).mapToObj(Affine::constant).toList());
  }

  static Tensor vector(double... numbers) {
    return of(new int[] {numbers.length}, numbers);
  }

  /** The tensor whose entry at each index is the function's value. */
  static Tensor generate(int[] shape, Function<int[], Affine> entry) {
    int size = size(shape);
    List<Affine> entries = new ArrayList<>(size);
    int[] index = new int[shape.length];
    long terms = 0;
    for (int at = 0; at < size; at++) {
      entries.add(entry.apply(index.clone()));
      terms += entries.get(at).size();
      if (terms > MAX_TERMS) {
        throw Wiring.tooLarge();
      }
      for (int axis = shape.length - 1; axis >= 0 && ++index[axis] == shape[axis]; axis--) {
        index[axis] = 0;
      }
    }
    return new Tensor(shape, entries);
  }

  static int size(int[] shape) {
    if (shape.length > MAX_RANK || Arrays.stream(shape).anyMatch(length -> length < 0)) {
      throw new NetworkException("a tensor has an impossible shape");
    }
    long size = 1;
    for (int length : shape) {
      size *= length;
      if (Math.max(size, length) > Wiring.MAX_WEIGHTS) {
        throw Wiring.tooLarge();
      }
    }
    return (int) size;
  }

  int[] shape() {
    return shape.clone();
  }

  int rank() {
    return shape.length;
  }

  List<Affine> entries() {
    return entries;
  }

  /** The number of entries and of their terms, as a measure of work and memory. */
  long terms() {
    return entries.stream().mapToLong(entry -> 1 + entry.size()).sum();
  }

  /** The axis, counted from the end if negative. */
  int axis(int axis) {
    return within(axis, shape.length);
  }

  static int within(int index, int length) {
    if (index < -length || index >= length) {
      throw new NetworkException("the axis or index " + index + " is out of range");
    }
    return index < 0 ? index + length : index;
  }

  /** The entry at the index's last axes; an axis of length 1 is repeated. */
  Affine at(int... index) {
    int offset = 0;
    for (int axis = 0; axis < shape.length; axis++) {
      int position = shape[axis] == 1 ? 0 : index[index.length - shape.length + axis];
      offset = offset * shape[axis] + position;
    }
    return entries.get(offset);
  }

  int[] integers() {
    return entries.stream().mapToInt(entry -> (int) constant(entry)).toArray();
  }

  static double constant(Affine entry) {
    if (!entry.isConstant()) {
      throw new NetworkException("an operand must be constant, but depends on the network's input");
    }
    return entry.constant();
  }

  Tensor reshape(int... newShape) {
    return new Tensor(newShape, entries);
  }

  Tensor map(UnaryOperator<Affine> operation) {
    return new Tensor(shape, entries.stream().map(operation).toList());
  }

  Tensor zip(Tensor other, BinaryOperator<Affine> operation) {
    int[] both = new int[Math.max(rank(), other.rank())];
    for (int back = 1; back <= both.length; back++) {
      int mine = back <= rank() ? shape[rank() - back] : 1;
      int theirs = back <= other.rank() ? other.shape[other.rank() - back] : 1;
      if (mine != theirs && mine != 1 && theirs != 1) {
        throw mismatch(other);
      }
      both[both.length - back] = mine == 1 ? theirs : mine;
    }
    return generate(both, index -> operation.apply(at(index), other.at(index)));
  }

  Tensor transpose(int... order) {
    if (order.length != rank()
        || Arrays.stream(order).map(this::axis).distinct().count() != rank()) {
      throw new NetworkException("the order of axes does not fit " + Arrays.toString(shape));
    }
    return generate(
        Arrays.stream(order).map(axis -> shape[axis(axis)]).toArray(),
        index -> {
          int[] source = new int[index.length];
          for (int at = 0; at < index.length; at++) {
            source[axis(order[at])] = index[at];
          }
          return at(source);
        });
  }

  /** The slices at these positions of one axis. */
  Tensor pick(int axis, int[] positions) {
    int[] picked = shape();
    picked[axis] = positions.length;
    return generate(
        picked,
        index -> {
          index[axis] = within(positions[index[axis]], shape[axis]);
          return at(index);
        });
  }

  Tensor concat(Tensor other, int axis) {
    int[] both = other.shape();
    if (other.rank() == rank()) {
      both[axis] = shape[axis];
    }
    if (!Arrays.equals(both, shape)) {
      throw mismatch(other);
    }
    both[axis] += other.shape[axis];
    return generate(
        both,
        index -> {
          if (index[axis] < shape[axis]) {
            return at(index);
          }
          index[axis] -= shape[axis];
          return other.at(index);
        });
  }

  /** The matrix product; leading axes of this tensor count as rows. */
  Tensor times(Tensor other) {
    if (rank() == 0
        || other.rank() == 0
        || other.rank() > 2
        || shape[rank() - 1] != other.shape[0]) {
      throw mismatch(other);
    }
    int inner = other.shape[0];
    int columns = other.rank() == 2 ? other.shape[1] : 1;
    int[] result = Arrays.copyOf(shape, rank() + other.rank() - 2);
    if (other.rank() == 2) {
      result[rank() - 1] = columns;
    }
    int rows = size(Arrays.copyOf(shape, rank() - 1));
    if (terms() * columns + other.terms() * rows > MAX_TERMS) {
      throw Wiring.tooLarge();
    }
    return generate(
            new int[] {rows, columns},
            index -> {
              Affine.Sum sum = new Affine.Sum();
              for (int at = 0; at < inner; at++) {
                sum.add(
                    product(
                        entries.get(index[0] * inner + at),
                        other.entries.get(at * columns + index[1])));
              }
              return sum.build();
            })
        .reshape(result);
  }

  static Affine product(Affine a, Affine b) {
    if (!a.isConstant() && !b.isConstant()) {
      throw new NetworkException("it multiplies two signals, which a feed-forward layer does not");
    }
    return a.isConstant() ? b.times(a.constant()) : a.times(b.constant());
  }

  private NetworkException mismatch(Tensor other) {
    return new NetworkException(
        "the shapes "
            + Arrays.toString(shape)
            + " and "
            + Arrays.toString(other.shape)
            + " do not fit");
  }
}
