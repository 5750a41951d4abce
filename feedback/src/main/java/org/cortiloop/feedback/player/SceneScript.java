package org.cortiloop.feedback.player;

/**
 * What draws one kind of scene on the patient's screen: the resources {@code scenes/KIND.js} and {@code scenes/KIND.css}
 * beside a class. {@code scenes.js} says what the script exports.
 *
 * @param kind as the scene's datagrams name it
 */
public record SceneScript(String kind, Class<?> owner) {
    public static final SceneScript ARROW = new SceneScript("arrow", SceneScript.class);
    public static final SceneScript CURSOR = new SceneScript("cursor", SceneScript.class);
    public static final SceneScript SPELLER = new SceneScript("speller", SceneScript.class);

    public SceneScript {
        if (!kind.matches("[a-z][a-z0-9-]*")) {
            throw new IllegalArgumentException(
                    "A scene's kind takes small letters, digits and dashes, unlike '" + kind + "'");
        }
    }
}
