package org.cortiloop.feedback.player;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.feedback.testing.Browser;
import org.cortiloop.feedback.udp.ArrowScene;
import org.cortiloop.feedback.udp.CursorScene;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.feedback.udp.Reply;
import org.cortiloop.feedback.udp.ReplyListener;
import org.cortiloop.feedback.udp.SpellerScene;
import org.cortiloop.feedback.udp.UdpSender;
import org.cortiloop.feedback.udp.UdpTarget;
import org.cortiloop.feedback.web.Routes;
import org.cortiloop.feedback.web.WebServer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The scenes in a real browser, from the server's own sender and with the way back. */
class ScenePageTest {
    private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);
    private static final int STEP_MS = 40;

    /** Notes by the wall clock when cells light up, and which. */
    private static final String WATCH_FLASHES = """
            () => {
              window.seen = [];
              new MutationObserver(() => {
                const lit = [...document.querySelectorAll("#matrix .lit")].map((cell) => cell.textContent).join("");
                if (lit) seen.push(Date.now() + " " + lit);
              }).observe(document.getElementById("matrix"), { subtree: true, attributeFilter: ["class"] });
            }
            """;

    private static Browser browser;

    private final Queue<Reply> replies = new ConcurrentLinkedQueue<>();
    private final Decision decision = new Decision();
    private final double startMs = Reply.nowMs();
    private Player player;
    private WebServer server;
    private UdpSender sender;
    private ReplyListener listener;
    private Page page;

    @BeforeAll
    static void launchBrowser() {
        browser = Browser.launch();
    }

    @AfterAll
    static void closeBrowser() {
        if (browser != null) {
            browser.close();
        }
    }

    @BeforeEach
    void open() throws IOException {
        player = Player.listen(ANY_PORT, PlayerSettings.defaults());
        Routes routes = new Routes();
        player.addRoutes(routes, List.of(SceneScript.ARROW, SceneScript.CURSOR, SceneScript.SPELLER));
        server = WebServer.start(ANY_PORT, routes);
        sender = new UdpSender(UdpTarget.json(player.udpAddress()));
        listener = new ReplyListener(List.of(sender), replies::add);
        page = browser.newPage(800, 450);
        Browser.leaveOutHand(page);
        page.navigate(server.uri().resolve("/patient").toString());
        page.locator("body[data-state=waiting]").waitFor();
        decision.phase = Decision.MOVE;
        decision.valid = true;
    }

    @AfterEach
    void close() throws IOException {
        page.close();
        listener.close();
        sender.close();
        server.close();
        player.close();
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void theCursorAndTheArrowStandWhereTheSceneSays() {
        CursorScene field = new CursorScene();
        field.cursorShown = true;
        field.x = 0.5;
        field.y = -0.5;
        field.target(3).set(-0.5, 0.75, 1, 0.5, false);
        field.goal = 3;
        decision.scene = field;
        stepUntil(() -> page.isVisible("#cursor"));
        var whole = page.locator("#cursor-scene").boundingBox();
        var cursor = page.locator("#cursor").boundingBox();
        var goal = page.locator("#targets .goal").boundingBox();
        assertThat((cursor.x + cursor.width / 2 - whole.x) / whole.width).isCloseTo(0.75, within(0.005));
        assertThat((cursor.y + cursor.height / 2 - whole.y) / whole.height).isCloseTo(0.75, within(0.005));
        assertThat(new double[] {goal.x, goal.y, goal.width, goal.height})
                .containsExactly(new double[] {whole.x, whole.y, whole.width / 2, whole.height / 4}, within(1.0));
        assertThat(page.isVisible("#hand")).isFalse();

        ArrowScene arrow = new ArrowScene();
        arrow.side = -1;
        arrow.bar = -0.5;
        decision.scene = arrow;
        decision.phase = "left";
        stepUntil(() -> page.isVisible("#arrow[data-side=left]") && page.isVisible("#track[data-right=true]"));
        assertThat(page.isVisible("#cursor")).isFalse();
        assertThat(page.textContent("#cue")).isEqualTo("Go");
        stepUntil(() -> replies.stream().anyMatch(reply -> reply.type() == Reply.Type.DRAWN));
    }

    @Test
    void eachFlashIsReportedWithTheTimeAtWhichThePageDrewIt() {
        SpellerScene speller = new SpellerScene(List.of("A", "<b>", "\"", "ü"), 2, 100, 1000);
        speller.typed.append("<i>\\");
        decision.scene = speller;
        stepUntil(() -> replies.stream()
                                .filter(reply -> reply.type() == Reply.Type.PROBE)
                                .count()
                        > 3
                && !page.textContent("#typed").isEmpty());
        assertThat(page.textContent("#typed")).isEqualTo("<i>\\");
        page.evaluate(WATCH_FLASHES);
        // A busy machine may make the page pass some over, and then they must not be reported.
        int scheduled = 0;
        long onsetMs = 0;
        while (flashes().size() < 5) {
            assertThat(scheduled).as("flashes of which too few were drawn").isLessThan(200);
            long nextMs = decision.sample + 200;
            onsetMs = decision.sample + 400;
            speller.schedule(scheduled, scheduled % 2 == 0, 1, onsetMs);
            scheduled++;
            stepUntil(() -> decision.sample >= nextMs);
        }
        long withdrawn = scheduled;
        long withdrawnMs = onsetMs + 200;
        speller.schedule(withdrawn, true, 1, withdrawnMs);
        speller.cancelAfter(onsetMs);
        stepUntil(() -> decision.sample > withdrawnMs + 200);
        // Once the page shows this, it has had a step with no flash to come.
        speller.typed.append('.');
        stepUntil(() -> page.textContent("#typed").endsWith("."));

        double wallOffsetMs = (double) System.currentTimeMillis() - Reply.nowMs();
        List<?> seen = (List<?>) page.evaluate("seen");
        stepUntil(() -> flashes().size() >= seen.size());
        List<Reply> flashes = flashes();
        assertThat(flashes).hasSameSizeAs(seen).allMatch(flash -> flash.number() < withdrawn);
        assertThat(flashes).extracting(Reply::number).doesNotHaveDuplicates();
        double[] afterDrawingMs = new double[flashes.size()];
        for (int i = 0; i < afterDrawingMs.length; i++) {
            String[] drawn = seen.get(i).toString().split(" ");
            assertThat(drawn[1]).isEqualTo(flashes.get(i).number() % 2 == 0 ? "\"ü" : "<b>ü");
            afterDrawingMs[i] = flashes.get(i).serverMs() + wallOffsetMs - Double.parseDouble(drawn[0]);
        }
        Arrays.sort(afterDrawingMs);
        assertThat(afterDrawingMs[afterDrawingMs.length / 2])
                .as("the next refresh")
                .isBetween(-15.0, 45.0);
    }

    private List<Reply> flashes() {
        return replies.stream()
                .filter(reply -> reply.type() == Reply.Type.FLASH)
                .toList();
    }

    /** A sample is a millisecond since the test began. */
    private void stepUntil(BooleanSupplier done) {
        Await.until("the page", () -> {
            decision.seq++;
            decision.sample = (long) (Reply.nowMs() - startMs);
            sender.send(decision, true);
            LockSupport.parkNanos(STEP_MS * 1_000_000L);
            return done.getAsBoolean();
        });
    }
}
