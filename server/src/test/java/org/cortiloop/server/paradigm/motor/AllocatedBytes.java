package org.cortiloop.server.paradigm.motor;

import java.lang.management.ManagementFactory;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Loop;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.testing.Patients;

/** Prints, for each protocol given, the bytes that 60 s of its steps allocate once classes are loaded. */
final class AllocatedBytes implements Loop.Output {
    public static void main(String[] protocols) {
        Patients.Take take = Patients.take(0, 1, 100, 60);
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        for (String yaml : protocols) {
            try (Loop loop =
                    new Loop(take.layout(), Protocol.parse(yaml).createParadigm(take.layout()), new AllocatedBytes())) {
                loop.onEvent(Event.command(Event.START));
                long least = Long.MAX_VALUE;
                for (int pass = 0; pass < 4; pass++) {
                    long before = threads.getCurrentThreadAllocatedBytes();
                    loop.onFrames(take.values(), 0, 6000);
                    least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
                }
                System.out.println(least);
            }
        }
    }

    @Override
    public void onDecision(Decision decision) {}

    @Override
    public void onEvent(Event event) {}
}
