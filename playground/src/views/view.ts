/** What is beside the program, and follows it while it is on show. */
export interface View {
  /** Is called when it comes on show, and after the program has changed. */
  refresh(): void;
  /** Its marks in the source go, and it does no more work. */
  leave?(): void;
}
