package dev.asyncbench.store;

import dev.asyncbench.role.Json;
import dev.asyncbench.role.LoadResult;
import java.util.List;
import java.util.Set;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.PackedHistogram;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.type.CollectionType;

/**
 * Reads stored data into little memory, with no loss. A route's histogram takes some 200 KB however
 * few requests it holds, so a run of thousands of levels fits the runner's heap only if it is
 * packed.
 */
final class Packing {
  /** The lists of a level that grow with its routes and its window. */
  private static final Set<Class<?>> BULKY =
      Set.of(LoadResult.RouteResult.class, LoadResult.Slice.class, LevelData.Tick.class);

  private static final JsonMapper MAPPER =
      Json.MAPPER
          .rebuild()
          .addModule(
              new SimpleModule("packing")
                  .addDeserializer(Histogram.class, new HistogramPacker())
                  .setDeserializerModifier(new BulkyLists()))
          .build();

  private Packing() {}

  /** It fails on whatever is missing or damaged, so that nothing can fail when it is unpacked. */
  static ObjectReader readerFor(Class<?> type) {
    return strict(MAPPER.readerFor(type));
  }

  private static ObjectReader strict(ObjectReader reader) {
    return reader.with(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES);
  }

  private static final class BulkyLists extends ValueDeserializerModifier {
    @Override
    public ValueDeserializer<?> modifyCollectionDeserializer(
        DeserializationConfig config,
        CollectionType type,
        BeanDescription.Supplier description,
        ValueDeserializer<?> usual) {
      return BULKY.contains(type.getContentType().getRawClass()) ? new ListPacker(type) : usual;
    }
  }

  private static final class ListPacker extends ValueDeserializer<List<?>> {
    private final JavaType type;

    ListPacker(JavaType type) {
      this.type = type;
    }

    @Override
    public List<?> deserialize(JsonParser parser, DeserializationContext context) {
      JsonNode json = context.readTree(parser);
      List<Object> elements = strict(Json.MAPPER.readerFor(type)).readValue(json);
      return new PackedList<>(elements, json, type);
    }
  }

  /**
   * For the histograms outside those lists. A packed one is slower to read, and they seldom are.
   */
  private static final class HistogramPacker extends ValueDeserializer<Histogram> {
    @Override
    public Histogram deserialize(JsonParser parser, DeserializationContext context) {
      Histogram whole = Json.MAPPER.treeToValue(context.readTree(parser), Histogram.class);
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
}
