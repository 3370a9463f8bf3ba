package org.truebus.estimator.linearphasor.internal;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.truebus.core.plugin.Memory;

/** What a gain is formed from, which is all that must be stored to form it again. */
final class Basis {
  final Shape shape;
  final Frame frame;

  /** A flat state vector, turned to the clock of the frame. */
  final double[] start;

  private Optional<KeptGain> gain = Optional.empty();

  /**
   * What frames must share for one gain to serve them; only their weights can then differ.
   *
   * @param equations the {@link Phasors#fingerprint}
   * @param held the unknowns that they leave undetermined
   */
  record Shape(long equations, BitSet exact, BitSet held) {}

  Basis(Shape shape, Frame frame, double[] start) {
    this.shape = shape;
    this.frame = frame;
    this.start = start;
  }

  /** The gain, if it has been factorized. */
  Optional<KeptGain> gain() {
    return gain;
  }

  /** Factorizes it, with the ordering of another gain if that fits. */
  KeptGain factorize(Phasors phasors, Optional<KeptGain> other) {
    gain = Optional.of(new KeptGain(this, phasors, other));
    return gain.orElseThrow();
  }

  void save(Memory memory) {
    memory.put("equations", List.of(Long.toString(shape.equations())));
    memory.put("exact", shape.exact().stream().asDoubleStream().toArray());
    memory.put("held", shape.held().stream().asDoubleStream().toArray());
    memory.put("magnitude", frame.magnitude());
    memory.put("angle", frame.angle());
    memory.put("along", frame.along());
    memory.put("across", frame.across());
    memory.put("start", start);
  }

  static Optional<Basis> saved(Memory memory) {
    BitSet exact = indices(memory.numbers("exact"));
    Frame frame =
        new Frame(
            memory.numbers("magnitude"),
            memory.numbers("angle"),
            memory.numbers("along"),
            memory.numbers("across"),
            exact);
    return memory.texts("equations").stream()
        .findFirst()
        .map(text -> new Shape(Long.parseLong(text), exact, indices(memory.numbers("held"))))
        .map(shape -> new Basis(shape, frame, memory.numbers("start")));
  }

  private static BitSet indices(double[] numbers) {
    BitSet indices = new BitSet();
    DoubleStream.of(numbers).forEach(index -> indices.set((int) index));
    return indices;
  }
}
