/** In a notification, brackets in a user's text could make a link that runs a command. */
export function asText(text: string): string {
  return text.replaceAll("](", "] (");
}
