package org.cortiloop.decoders.model;

import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Holds a model's numbers within a float's range, so that no product of a few of them can overflow in a step. */
final class ModelNumbers {
    private ModelNumbers() {}

    /** Whether all numbers in a record, list, map or array are so, but for those that are {@link Unbounded}. */
    static boolean areOrdinary(@Nullable Object part) {
        if (part instanceof Number number) {
            return isOrdinary(number.doubleValue());
        }
        if (part instanceof double[] numbers) {
            return Arrays.stream(numbers).allMatch(ModelNumbers::isOrdinary);
        }
        if (part instanceof float[] numbers) {
            return IntStream.range(0, numbers.length).allMatch(i -> isOrdinary(numbers[i]));
        }
        if (part instanceof Record record) {
            return Arrays.stream(record.getClass().getRecordComponents())
                    .filter(component -> !component.isAnnotationPresent(Unbounded.class))
                    .allMatch(component -> areOrdinary(valueOf(record, component)));
        }
        Collection<?> items = part instanceof Object[] array
                ? Arrays.asList(array)
                : part instanceof Map<?, ?> map ? map.values() : part instanceof Collection<?> list ? list : List.of();
        return items.stream().allMatch(ModelNumbers::areOrdinary);
    }

    private static boolean isOrdinary(double number) {
        return Math.abs(number) <= Float.MAX_VALUE;
    }

    private static @Nullable Object valueOf(Record record, RecordComponent component) {
        try {
            Method accessor = component.getAccessor();
            accessor.setAccessible(true);
            return accessor.invoke(record);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot read " + component, e);
        }
    }
}
