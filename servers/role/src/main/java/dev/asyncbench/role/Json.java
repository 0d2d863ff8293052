package dev.asyncbench.role;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.asyncbench.workload.Latency;
import dev.asyncbench.workload.Step;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.zip.DataFormatException;
import org.HdrHistogram.Histogram;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;

/** The one JSON dialect of role messages and stored runs. The same value gives the same bytes. */
public final class Json {
  public static final JsonMapper MAPPER = mapper();

  /** Names a sealed type's case, so the records themselves need no annotation. */
  @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "is")
  private interface NamedCase {}

  private Json() {}

  public static String write(Object value) {
    return MAPPER.writeValueAsString(value);
  }

  public static <T> T read(String json, Class<T> type) {
    return MAPPER.readValue(json, type);
  }

  private static JsonMapper mapper() {
    JsonMapper.Builder builder =
        JsonMapper.builder()
            .enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
            .addModule(
                new SimpleModule()
                    .addSerializer(Histogram.class, new HistogramWriter())
                    .addDeserializer(Histogram.class, new HistogramReader()));
    for (Class<?> sealed :
        List.of(
            Step.class,
            Latency.class,
            Assignment.class,
            Command.class,
            Answer.class,
            LoadOrder.Pattern.class)) {
      builder.addMixIn(sealed, NamedCase.class);
      registerCases(sealed, builder);
    }
    return builder.build();
  }

  private static void registerCases(Class<?> type, JsonMapper.Builder builder) {
    if (type.isSealed()) {
      Arrays.stream(type.getPermittedSubclasses()).forEach(child -> registerCases(child, builder));
    } else {
      builder.registerSubtypes(type);
    }
  }

  private static final class HistogramWriter extends ValueSerializer<Histogram> {
    @Override
    public void serialize(Histogram histogram, JsonGenerator json, SerializationContext context) {
      ByteBuffer bytes = ByteBuffer.allocate(histogram.getNeededByteBufferCapacity());
      int length = histogram.encodeIntoCompressedByteBuffer(bytes);
      json.writeBinary(bytes.array(), 0, length);
    }
  }

  private static final class HistogramReader extends ValueDeserializer<Histogram> {
    @Override
    public Histogram deserialize(JsonParser json, DeserializationContext context) {
      try {
        return Histogram.decodeFromCompressedByteBuffer(ByteBuffer.wrap(json.getBinaryValue()), 0);
      } catch (DataFormatException damaged) {
        throw context.weirdStringException("", Histogram.class, "the histogram is damaged");
      }
    }
  }
}
