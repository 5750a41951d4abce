package org.cortiloop.drivers.stg;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.cortiloop.drivers.stimulator.Capabilities;
import org.cortiloop.drivers.threads.Threads;
import org.cortiloop.dsp.input.Words;

/** The pipes to one bridge process. Each command is a line and gets one line back; {@code StgBridge.cs} lists them. */
final class BridgeProcess {
    private static final long READY_S = 20;
    private static final long EXIT_S = 5;

    private final Process process;
    private final OutputStream commands;
    private final Consumer<String> faults;
    private final Queue<CompletableFuture<String>> unanswered = new ConcurrentLinkedQueue<>();
    private final Capabilities capabilities;
    private boolean lastSent;
    private volatile boolean gone;
    private volatile boolean quitting;

    /** Returns once the bridge has connected, and has stopped and emptied the device. */
    BridgeProcess(List<String> command, Consumer<String> faults) throws IOException {
        this.faults = faults;
        process = new ProcessBuilder(command).redirectErrorStream(true).start();
        commands = process.getOutputStream();
        CompletableFuture<String> ready = new CompletableFuture<>();
        unanswered.add(ready);
        Threads.startDaemon("stg-bridge", this::read);
        try {
            int[] numbers = Arrays.stream(await(ready, READY_S).split(" "))
                    .mapToInt(Integer::parseInt)
                    .toArray();
            capabilities = new Capabilities(numbers[0], numbers[1], numbers[2], numbers[3]);
        } catch (IOException | RuntimeException e) {
            process.destroyForcibly();
            throw new IOException(Words.reason(e), e);
        }
    }

    Capabilities capabilities() {
        return capabilities;
    }

    /** Does not wait. A refusal fails the future, and is reported as a fault too. */
    synchronized CompletableFuture<String> send(String command) throws IOException {
        if (lastSent) {
            throw new IOException("The stimulator is being closed.");
        }
        CompletableFuture<String> answer = new CompletableFuture<>();
        unanswered.add(answer);
        if (gone) {
            throw new IOException(
                    "The stimulator's bridge has ended; switch the stimulator off, since it may still hold a program.");
        }
        commands.write((command + "\n").getBytes(StandardCharsets.US_ASCII));
        commands.flush();
        return answer;
    }

    /** As {@link #send}, and no other thread's download or trigger can follow it. */
    synchronized CompletableFuture<String> sendLast(String command) throws IOException {
        try {
            return send(command);
        } finally {
            lastSent = true;
        }
    }

    static String await(CompletableFuture<String> answer, long seconds) throws IOException {
        try {
            return answer.get(seconds, TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw new IOException(Words.reason(Objects.requireNonNull(e.getCause())), e);
        } catch (TimeoutException e) {
            throw new IOException("The stimulator's bridge does not answer; switch the stimulator off.", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("Waiting for the stimulator was interrupted.", e);
        }
    }

    /** Closes the pipe, at which the bridge stops, empties and disconnects the device. */
    void quit() throws IOException {
        quitting = true;
        try {
            commands.close();
            process.waitFor(EXIT_S, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            process.destroyForcibly();
        }
    }

    private void read() {
        String noise = "";
        try (BufferedReader lines = process.inputReader(StandardCharsets.UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (!dispatch(line) && noise.length() < 300) {
                    noise += " " + line.strip();
                }
            }
        } catch (IOException e) {
            noise += " " + Words.reason(e);
        }
        gone = true;
        String sentence = "The stimulator's bridge has ended" + (noise.isBlank() ? "" : " (" + noise.strip() + ")")
                + "; switch the stimulator off, since it may still hold a program.";
        unanswered.forEach(answer -> answer.completeExceptionally(new IOException(sentence)));
        if (!quitting) {
            faults.accept(sentence);
        }
    }

    /** Returns false for a line that is none of the bridge's own, such as the runtime's complaints. */
    private boolean dispatch(String line) {
        String[] parts = line.split(" ", 2);
        String text = parts.length > 1 ? parts[1] : "";
        switch (parts[0]) {
            case "ok" -> unanswered.remove().complete(text);
            case "refused" -> {
                unanswered.remove().completeExceptionally(new IOException(text));
                faults.accept(text);
            }
            case "fault" -> faults.accept(text);
            default -> {
                return false;
            }
        }
        return true;
    }
}
