package dev.asyncbench.store;

import dev.asyncbench.role.Json;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.lang.ref.WeakReference;
import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;

/**
 * An unchangeable list that is kept as compressed JSON. Its elements are made when they are asked
 * for, and last until the next collection. Any thread may read it.
 */
final class PackedList<T> extends AbstractList<T> implements RandomAccess {
  private final JavaType type;
  private final byte[] packed;
  private final int size;
  private volatile WeakReference<List<T>> unpacked;

  /**
   * Packs a list that has just been read.
   *
   * @param json what the elements were read from
   */
  PackedList(List<T> elements, JsonNode json, JavaType type) {
    var bytes = new ByteArrayOutputStream();
    Json.MAPPER.writeValue(new DeflaterOutputStream(bytes), json);
    this.type = type;
    packed = bytes.toByteArray();
    size = elements.size();
    unpacked = new WeakReference<>(elements);
  }

  @Override
  public T get(int index) {
    List<T> elements = unpacked.get();
    if (elements == null) {
      elements =
          Json.MAPPER.readValue(new InflaterInputStream(new ByteArrayInputStream(packed)), type);
      unpacked = new WeakReference<>(elements);
    }
    return elements.get(index);
  }

  @Override
  public int size() {
    return size;
  }
}
