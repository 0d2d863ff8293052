package dev.asyncbench.generator;

import dev.asyncbench.role.LoadCurve;
import java.util.ArrayList;
import java.util.List;

/**
 * The area under a load curve, in nanoseconds at the level's own rate, and the time by which each
 * part of it has passed. Arrivals that are spaced along the area follow the curve exactly, whether
 * they are even or Poisson.
 */
final class CurveArea {
  /** A straight piece of the curve, in nanoseconds. */
  private record Piece(double start, double factor, double slope, double areaBefore) {}

  private final List<Piece> pieces = new ArrayList<>();
  private final double leadInFactor;
  private double inWindow;
  private int current;

  CurveArea(LoadCurve curve, long window) {
    leadInFactor = curve.first();
    double start = 0;
    double factor = curve.first();
    for (LoadCurve.Point next : curve.points()) {
      double end = next.seconds() * 1e9;
      add(start, Math.min(end, (double) window), factor, (next.factor() - factor) / (end - start));
      start = end;
      factor = next.factor();
    }
    add(start, (double) window, factor, 0);
  }

  double inWindow() {
    return inWindow;
  }

  double inLeadIn(long leadIn) {
    return leadIn * leadInFactor;
  }

  /** When so much has passed since the window opened. Ask in rising order. */
  double timeAt(double area) {
    if (area < 0) {
      return area / leadInFactor;
    }
    while (current + 1 < pieces.size() && pieces.get(current + 1).areaBefore <= area) {
      current++;
    }
    Piece piece = pieces.get(current);
    double rest = area - piece.areaBefore;
    if (piece.slope == 0 || rest == 0) {
      return piece.start + (rest == 0 ? 0 : rest / piece.factor);
    }
    // The root of a quadratic, in the form that keeps its digits when the slope is small.
    double reached = Math.sqrt(Math.max(0, piece.factor * piece.factor + 2 * piece.slope * rest));
    return piece.start + 2 * rest / (piece.factor + reached);
  }

  private void add(double start, double end, double factor, double slope) {
    double length = end - start;
    if (length > 0 && (factor > 0 || slope > 0)) {
      pieces.add(new Piece(start, factor, slope, inWindow));
      inWindow += length * (factor + slope * length / 2);
    }
  }
}
