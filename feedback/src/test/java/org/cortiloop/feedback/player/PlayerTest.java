package org.cortiloop.feedback.player;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.testing.SparePort;
import org.cortiloop.feedback.web.Routes;
import org.cortiloop.feedback.web.WebServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlayerTest {
    private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);

    @TempDir
    Path folder;

    @Test
    void forwardsNewStepsAndNothingElse() throws Exception {
        Routes routes = new Routes();
        try (Player player = Player.listen(ANY_PORT, PlayerSettings.defaults());
                WebServer server = WebServer.start(ANY_PORT, routes);
                StepSender sender = new StepSender(player.udpAddress())) {
            player.addRoutes(routes, List.of());
            BlockingQueue<String> received = new LinkedBlockingQueue<>();
            WebSocket page = subscribe(server, received);
            awaitScreens(player, 1);

            page.sendText(step(1000), true).join();
            List.of(step(7), "", "Running 1\n", "x".repeat(5000), step(7), step(6), step(8))
                    .forEach(sender::send);
            assertThat(received.take()).contains("\"seq\":7,");
            assertThat(received.take()).contains("\"seq\":8,");

            page.sendClose(WebSocket.NORMAL_CLOSURE, "").join();
            awaitScreens(player, 0);
        }
    }

    @Test
    void holdsItsPortUntilClosed() {
        InetSocketAddress address;
        try (Player first =
                Player.listen(new InetSocketAddress("127.0.0.1", SparePort.next()), PlayerSettings.defaults())) {
            address = first.udpAddress();
            assertThatThrownBy(() -> Player.listen(address, PlayerSettings.defaults()))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("UDP port " + address.getPort());
        }
        try (Player second = Player.listen(address, PlayerSettings.defaults())) {
            assertThat(second.udpAddress()).isEqualTo(address);
        }
    }

    @Test
    void refusesWhatIsNoVideo() throws IOException {
        assertRefused(folder.resolve("absent.mp4"), "no such file");
        assertRefused(folder, "is not a file");
        assertRefused(Files.writeString(folder.resolve("empty.webm"), ""), "no MP4 or WebM");
        assertRefused(Files.writeString(folder.resolve("old.mp4"), "RIFF....AVI LIST"), "no MP4 or WebM");
        assertRefused(Files.writeString(folder.resolve("photo.mp4"), "....ftypheic...."), "no MP4 or WebM");
    }

    @Test
    void knowsAVideoByItsContent() throws IOException {
        Path misnamed = Files.writeString(folder.resolve("My hand.WEBM"), "....ftypisom....");
        assertThat(VideoFile.open(misnamed).contentType()).isEqualTo("video/mp4");
    }

    private static void assertRefused(Path video, String reason) {
        PlayerSettings settings = PlayerSettings.defaults().withVideo(video);
        assertThatThrownBy(settings::check)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(video.toString(), reason);
        assertThatThrownBy(() -> Player.listen(ANY_PORT, settings)).hasMessageContaining(reason);
    }

    private static String step(int seq) {
        return "{\"v\":1,\"seq\":" + seq + ",\"phase\":\"move\",\"on\":true,\"valid\":true}";
    }

    private static void awaitScreens(Player player, int count) throws InterruptedException {
        while (player.screenCount() != count) {
            Thread.sleep(5);
        }
    }

    private static WebSocket subscribe(WebServer server, BlockingQueue<String> received) {
        WebSocket.Listener listener = new WebSocket.Listener() {
            @Override
            public CompletionStage<?> onText(WebSocket socket, CharSequence text, boolean last) {
                received.add(text.toString());
                socket.request(1);
                return null;
            }
        };
        URI address = URI.create("ws://" + server.uri().getAuthority() + "/patient/steps");
        return HttpClient.newHttpClient()
                .newWebSocketBuilder()
                .buildAsync(address, listener)
                .join();
    }
}
