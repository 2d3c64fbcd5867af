package dev.sched.api;

import dev.sched.api.state.MeasuredValues;
import dev.sched.api.state.StateFile;
import dev.sched.compiler.state.PlantState;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.Optional;

/** All that a plant's future depends on, at one moment. A state never changes. */
public final class State {
  private final PlantState plant;

  State(PlantState plant) {
    this.plant = plant;
  }

  /** Reads a {@code state.json}. */
  public static State read(Path file) {
    return new State(Calls.direct(() -> StateFile.read(file)));
  }

  /** Writes the state whole or not at all, and returns the file. */
  public Path write(Path file) {
    return Calls.direct(
        () -> {
          StateFile.write(file, plant);
          return file;
        });
  }

  /** The state with a measured value, such as {@code 55 t} for a store or {@code on for 2h}. */
  public State measured(String entry, String value) {
    return new State(Calls.direct(() -> MeasuredValues.apply(plant, entry, value)));
  }

  /** The state with a measured number, in the entry's own unit. */
  public State measured(String entry, double value) {
    return measured(entry, Calls.literal(entry, value));
  }

  /** The state's time; empty if the model has no calendar. */
  public Optional<OffsetDateTime> time() {
    return Optional.ofNullable(plant.time());
  }

  /** The state as its file holds it. */
  public String json() {
    return StateFile.text(plant);
  }

  PlantState plant() {
    return plant;
  }
}
