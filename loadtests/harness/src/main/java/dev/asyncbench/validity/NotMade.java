package dev.asyncbench.validity;

/**
 * A check that the data of a trial did not allow.
 *
 * @param check what would have been checked, to follow the word "whether"
 * @param why what was missing, to follow the word "because"
 */
public record NotMade(String check, String why) {}
