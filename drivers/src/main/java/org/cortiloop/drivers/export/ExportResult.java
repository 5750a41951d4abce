package org.cortiloop.drivers.export;

import java.nio.file.Path;
import java.util.List;

/**
 * What an export wrote.
 *
 * @param notes sentences for the user on whatever the format could not hold as it was
 */
public record ExportResult(List<Path> files, List<String> notes) {}
