package dev.pisup.ansi.textmate;

import org.jspecify.annotations.Nullable;

/**
 * The innermost scope at a place in the text, such as {@code string.quoted}, and those around it.
 */
public record Scope(@Nullable Scope parent, String name) {}
