/** The address of a module that the build emits as an entry of its own. See vite.web.config.ts. */
declare module "*?entry-url" {
  const url: string;
  export default url;
}
