/**
 * The public Java API; start at {@link dev.sched.api.Model}. This package alone is kept stable
 * between releases. All others, those below it included, are internal.
 */
package dev.sched.api;
