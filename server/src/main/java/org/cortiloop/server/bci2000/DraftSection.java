package org.cortiloop.server.bci2000;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A section of a protocol, in the order in which it is filled. */
final class DraftSection {
    private final Map<String, Object> map = new LinkedHashMap<>();

    /** Null and an empty section leave the key out. */
    DraftSection put(String key, @Nullable Object value) {
        if (value instanceof DraftSection section) {
            return put(key, section.map.isEmpty() ? null : section.map);
        }
        if (value != null) {
            map.put(key, value);
        }
        return this;
    }

    /** Leaves out a value that is the key's default anyway. */
    DraftSection put(String key, Object value, Object usual) {
        return value.equals(usual) ? this : put(key, value);
    }

    Map<String, Object> map() {
        return map;
    }
}
