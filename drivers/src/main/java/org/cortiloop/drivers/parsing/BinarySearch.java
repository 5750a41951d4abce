package org.cortiloop.drivers.parsing;

import java.util.List;
import java.util.function.Predicate;

/** Binary search by a condition. */
public final class BinarySearch {
    private BinarySearch() {}

    /** In a list whose first elements meet the condition and whose others do not, the last that does; 0 if none. */
    public static <T> int lastWhere(List<T> sorted, Predicate<T> condition) {
        int low = 0;
        int high = sorted.size() - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (condition.test(sorted.get(middle))) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }
}
