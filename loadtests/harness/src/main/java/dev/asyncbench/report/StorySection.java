package dev.asyncbench.report;

import dev.asyncbench.analysis.Point;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.workload.Route;
import java.util.ArrayList;
import java.util.List;

/** The section of a report that shows a window which changes over time, and who recovered. */
final class StorySection {
  /** More would make the page slow to open. The rest are in {@code timeline.csv}. */
  private static final int MOST_ROUTES = 6;

  private static final int MOST_LEVELS = 4;

  private StorySection() {}

  /** Empty for a steady run, and where no valid point has results over time. */
  static List<Block> blocks(Results results) {
    if (!results.experiment().changesOverTime()) {
      return List.of();
    }
    List<Block> blocks = new ArrayList<>();
    int drawn = 0;
    for (double level : results.levels().reversed()) {
      if (drawn == MOST_LEVELS) {
        break;
      }
      var total = new StoryCharts(results, level, Route.ALL);
      if (total.isEmpty()) {
        continue;
      }
      if (results.levels().size() > 1) {
        blocks.add(new Block.Heading("At " + Words.level(results.experiment().load(), level)));
      }
      List<Chart> charts = new ArrayList<>(drawn == 0 ? total.inFull() : total.inBrief());
      if (drawn++ == 0) {
        charts.addAll(total.inBrief().size(), ofRoutes(results, level));
      }
      blocks.add(new Block.Charts(charts));
    }
    if (!blocks.isEmpty()) {
      blocks.addFirst(
          new Block.Text(
              "Each line merges all of a service's trials. timeline.csv has the figures, second by second."));
      if (results.points().stream()
          .anyMatch(point -> WithheldFigure.measuredOrWithheld(point, Figure.RECOVERY))) {
        blocks.add(new Block.Heading("Recovery"));
        blocks.add(
            new Block.Text(
                "The longest time from the end of a surge or fault until the service again has the good replies, failures and tail that it had before. \"Over\" marks a service that had not recovered when the window ended."));
        blocks.add(
            Tables.figures(
                results,
                results.points(),
                List.of(
                    Figure.RECOVERY,
                    Figure.CALLS_PER_REQUEST,
                    Figure.FAILURE_SHARE,
                    Figure.IN_FLIGHT_PEAK)));
      }
    }
    return blocks;
  }

  private static List<Chart> ofRoutes(Results results, double level) {
    return results.points().stream()
        .map(Point::route)
        .filter(route -> !route.equals(Route.ALL))
        .distinct()
        .limit(MOST_ROUTES)
        .map(route -> new StoryCharts(results, level, route))
        .filter(charts -> !charts.isEmpty())
        .flatMap(charts -> charts.inBrief().stream())
        .toList();
  }
}
