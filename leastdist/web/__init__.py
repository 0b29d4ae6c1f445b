"""All JavaScript and CSS. `messages.d.ts` has the shape of whatever passes to or from Python."""
