package dev.asyncbench.traces;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.report.Numbers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/** The spans that have been read, held to the limits on input. */
final class SpanList {
  /**
   * As many as fit the runner's usual heap, even if all are in one trace or each has its own path.
   */
  static final int MOST_SPANS = 1_250_000;

  static final long MOST_BYTES = 4L << 30;

  private final Path source;
  private final int mostSpans;
  private final List<Span> spans = new ArrayList<>();
  private long bytes;

  SpanList(Path source, int mostSpans) {
    this.source = source;
    this.mostSpans = mostSpans;
  }

  void add(Span span) {
    requireRoomFor(1);
    spans.add(span);
  }

  void requireRoomFor(int more) {
    if (spans.size() + more > mostSpans) {
      throw overLimit(Numbers.whole(mostSpans) + " spans");
    }
  }

  void countBytes(long more) {
    bytes += more;
    requireRoomForBytes(bytes);
  }

  void requireRoomForBytes(long total) {
    if (total > MOST_BYTES) {
      throw overLimit((MOST_BYTES >> 30) + " GB, unpacked");
    }
  }

  int size() {
    return spans.size();
  }

  void keepFirst(int count) {
    spans.subList(count, spans.size()).clear();
  }

  /** Gives each trace's spans to the visitor. A trace may have been spread over lines and files. */
  void forEachTrace(Consumer<List<Span>> visitor) {
    spans.sort(Comparator.comparingLong(Span::trace));
    int from = 0;
    for (int to = 1; to <= spans.size(); to++) {
      if (to == spans.size() || spans.get(to).trace() != spans.get(from).trace()) {
        visitor.accept(spans.subList(from, to));
        from = to;
      }
    }
  }

  private BadInput overLimit(String limit) {
    return new BadInput(
        "%s: the traces are over the limit of %s. Export a shorter time, or only the traces of the one service."
            .formatted(source, limit));
  }
}
