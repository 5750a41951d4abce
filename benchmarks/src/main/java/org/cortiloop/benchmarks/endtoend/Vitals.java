package org.cortiloop.benchmarks.endtoend;

import org.jspecify.annotations.Nullable;

/**
 * What the measured server holds at one moment. The first three are null where the system does not say.
 *
 * @param dataAgeMs the greatest of the last minute or two
 */
public record Vitals(
        @Nullable Long residentMb,
        @Nullable Long threads,
        @Nullable Long handles,
        long collections,
        double dataAgeMs) {
    /** These vitals, with the greater data age of the two. */
    Vitals after(Vitals earlier) {
        return new Vitals(residentMb, threads, handles, collections, Math.max(dataAgeMs, earlier.dataAgeMs));
    }

    /** These vitals, without so many collections from before the blocks flowed. */
    Vitals since(long collectionsBefore) {
        return new Vitals(residentMb, threads, handles, collections - collectionsBefore, dataAgeMs);
    }
}
