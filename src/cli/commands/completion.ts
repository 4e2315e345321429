import { basename } from 'node:path';
import { InputError } from '../../base/errors.js';
import { unknownName } from '../../base/suggest.js';
import { textArgument } from '../arguments.js';
import type { Command } from '../command.js';
import { complete } from '../completion.js';
import { print } from '../output.js';

/**
 * Each script asks odesmith itself, so it never goes out of date. With the line in ODESMITH_COMPLETE, this command
 * prints "files" or "words" and then one candidate a line.
 */
const SCRIPTS: Record<string, string> = {
  bash: `_odesmith() {
  local line="\${COMP_LINE:0:COMP_POINT}" mode word
  # Bash replaces only what follows the last colon or equals sign.
  local whole="\${line##* }"
  local kept="\${whole%"$2"}"
  COMPREPLY=()
  {
    read -r mode
    while IFS= read -r word; do COMPREPLY+=("\${word:\${#kept}}"); done
  } < <(ODESMITH_COMPLETE="$line" "$1" completion 2>/dev/null)
  if [ "$mode" = files ]; then
    while IFS= read -r word; do
      compopt -o filenames 2>/dev/null
      COMPREPLY+=("$word")
    done < <(compgen -f -- "$2")
  fi
  return 0
}
complete -F _odesmith odesmith`,
  zsh: `#compdef odesmith
_odesmith() {
  local -a found
  found=("\${(@f)$(ODESMITH_COMPLETE="\${words[1,CURRENT]}" "\${words[1]}" completion 2>/dev/null)}")
  compadd -M 'm:{a-zA-Z}={A-Za-z}' -- "\${(@)found[2,-1]}"
  [[ "\${found[1]}" == files ]] && _files
  return 0
}
if [[ "\${funcstack[1]}" == _odesmith ]]; then _odesmith "$@"; else compdef _odesmith odesmith; fi`,
  fish: `function __odesmith_complete
    set -l token (commandline -ct)
    set -l found (env ODESMITH_COMPLETE=(string join ' ' -- (commandline -opc) "$token") odesmith completion 2>/dev/null)
    string join \\n -- $found[2..]
    test "$found[1]" = files; and __fish_complete_path "$token"
end
complete -c odesmith -f -a '(__odesmith_complete)'`,
};

const SHELLS = Object.keys(SCRIPTS);

export const command: Command = {
  usage: 'completion [shell]',
  describe: 'Print a script that completes commands, options and names in a shell',
  positionals: { shell: `${SHELLS.join(', ')}. Default: your login shell, or bash` },
  suggest: () => SHELLS,
  options: {},
  examples: [
    ['eval "$(odesmith completion bash)"', 'In ~/.bashrc; for zsh, the same after compinit'],
    ['odesmith completion fish | source', 'In ~/.config/fish/config.fish'],
  ],
  async run(args) {
    const line = process.env.ODESMITH_COMPLETE;
    if (line !== undefined) {
      const { words, files } = await complete(line);
      print([files ? 'files' : 'words', ...words].join('\n'));
      return 0;
    }
    const login = SHELLS.find((name) => name === basename(process.env.SHELL ?? ''));
    const shell = textArgument(args, 'shell')?.toLowerCase() ?? login ?? 'bash';
    if (!SHELLS.includes(shell)) throw new InputError(unknownName('shell', shell, SHELLS));
    print(SCRIPTS[shell]);
    return 0;
  },
};
