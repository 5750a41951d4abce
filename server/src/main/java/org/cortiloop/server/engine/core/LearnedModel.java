package org.cortiloop.server.engine.core;

/**
 * What a paradigm has learned in a session, as a model file is to hold it.
 *
 * @param learning what a later session needs to carry on
 */
public record LearnedModel(String kind, int version, Record model, Record learning) {}
