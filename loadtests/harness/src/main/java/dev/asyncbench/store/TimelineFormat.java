package dev.asyncbench.store;

import dev.asyncbench.role.TimeSlot;
import dev.asyncbench.role.Timeline;
import java.util.List;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The stored form of results over time. */
final class TimelineFormat {
  private TimelineFormat() {}

  static void write(Timeline timeline, ObjectNode json) {
    json.put("step", timeline.step()).put("leadInSlots", timeline.leadInSlots());
    ArrayNode routes = json.putArray("routes");
    for (List<TimeSlot> route : timeline.routes()) {
      ArrayNode slots = routes.addArray();
      for (TimeSlot slot : route) {
        slots
            .addObject()
            .put("due", slot.due())
            .put("good", slot.good())
            .put("ended", slot.ended())
            .put("delivered", slot.delivered())
            .put("latencies", slot.latencies());
      }
    }
  }

  static Timeline read(StoredValue stored) {
    return new Timeline(
        stored.get("step").number(),
        stored.get("leadInSlots").smallCount(),
        new PackedList<>(stored.get("routes"), route -> route.list(TimelineFormat::readSlot)));
  }

  private static TimeSlot readSlot(StoredValue stored) {
    var slot =
        new TimeSlot(
            stored.get("due").count(),
            stored.get("good").count(),
            stored.get("ended").count(),
            stored.get("delivered").count(),
            stored.get("latencies").text());
    try {
      var _ = slot.timed();
    } catch (IllegalArgumentException | IndexOutOfBoundsException damaged) {
      throw new IllegalArgumentException(stored.place() + ".latencies is not a histogram", damaged);
    }
    return slot;
  }
}
