package org.cortiloop.server.paradigm.speller;

import java.util.Arrays;

/** Flashes that wait for their epochs, oldest first. It allocates nothing once built. */
final class FlashQueue {
    /** A place in the queue, which is used again. */
    static final class Entry {
        int line;
        long id;
        long due;

        /** Where it was drawn, or -1 while that is not known. */
        long onset;

        boolean target;
    }

    /** Ten seconds of flashes at four times the fastest pace. */
    private static final int CAPACITY = 1024;

    private final Entry[] entries = new Entry[CAPACITY];
    private int head;
    private int size;

    FlashQueue() {
        Arrays.setAll(entries, any -> new Entry());
    }

    int size() {
        return size;
    }

    boolean isFull() {
        return size == CAPACITY;
    }

    Entry get(int place) {
        return entries[(head + place) % CAPACITY];
    }

    Entry add(int line, long onset) {
        Entry entry = get(size++);
        entry.line = line;
        entry.onset = onset;
        entry.target = false;
        return entry;
    }

    void removeFirst() {
        head = (head + 1) % CAPACITY;
        size--;
    }

    void clear() {
        size = 0;
    }
}
