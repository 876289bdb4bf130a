package dev.pisup.config.settings;

/** A constant of a setting's enum that can also be written by another name. */
public interface Aliased {
  String alias();
}
