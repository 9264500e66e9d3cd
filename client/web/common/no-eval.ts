import * as z from "zod";

// zod would probe for `eval`, which the content security policy forbids. Import this before any schema.
z.config({ jitless: true });
