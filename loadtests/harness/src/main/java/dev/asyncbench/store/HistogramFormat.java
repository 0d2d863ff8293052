package dev.asyncbench.store;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.zip.DataFormatException;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.PackedHistogram;

/** The stored form of a histogram: HdrHistogram's compressed encoding, in Base64. */
final class HistogramFormat {
  private HistogramFormat() {}

  static String write(Histogram histogram) {
    ByteBuffer bytes = ByteBuffer.allocate(histogram.getNeededByteBufferCapacity());
    int length = histogram.encodeIntoCompressedByteBuffer(bytes);
    return Base64.getEncoder().encodeToString(Arrays.copyOf(bytes.array(), length));
  }

  static Histogram read(StoredValue stored) {
    try {
      return Histogram.decodeFromCompressedByteBuffer(
          ByteBuffer.wrap(Base64.getDecoder().decode(stored.text())), 0);
    } catch (DataFormatException | BufferUnderflowException | IndexOutOfBoundsException damaged) {
      throw new IllegalArgumentException(stored.place() + " is not a histogram", damaged);
    }
  }

  /** For one outside a {@link PackedList}. It takes far less memory, and is slower to query. */
  static Histogram readPacked(StoredValue stored) {
    Histogram whole = read(stored);
    var packed = new PackedHistogram(whole);
    whole
        .recordedValues()
        .forEach(
            step ->
                packed.recordValueWithCount(
                    step.getValueIteratedTo(), step.getCountAtValueIteratedTo()));
    return packed;
  }
}
