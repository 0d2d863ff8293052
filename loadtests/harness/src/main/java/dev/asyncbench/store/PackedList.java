package dev.asyncbench.store;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.lang.ref.WeakReference;
import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;
import java.util.function.Function;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import tools.jackson.databind.JsonNode;

/**
 * An unchangeable list that is kept as compressed JSON. A route's histogram takes some 200 KB
 * however few requests it holds, so a run of thousands of levels fits the runner's heap only if it
 * is packed. The elements are made when they are asked for, and last until the next collection. Any
 * thread may read it.
 */
final class PackedList<T> extends AbstractList<T> implements RandomAccess {
  private final Function<StoredValue, T> format;
  private final byte[] packed;
  private final int size;
  private volatile WeakReference<List<T>> unpacked;

  /** Reads every element once, so that damage shows now and never when one is unpacked. */
  PackedList(StoredValue stored, Function<StoredValue, T> format) {
    List<T> elements = stored.list(format);
    var bytes = new ByteArrayOutputStream();
    StoredFile.JSON.writeValue(new DeflaterOutputStream(bytes), stored.json());
    this.format = format;
    packed = bytes.toByteArray();
    size = elements.size();
    unpacked = new WeakReference<>(elements);
  }

  @Override
  public T get(int index) {
    List<T> elements = unpacked.get();
    if (elements == null) {
      JsonNode json =
          StoredFile.JSON.readTree(new InflaterInputStream(new ByteArrayInputStream(packed)));
      elements = new StoredValue(json, "").list(format);
      unpacked = new WeakReference<>(elements);
    }
    return elements.get(index);
  }

  @Override
  public int size() {
    return size;
  }
}
