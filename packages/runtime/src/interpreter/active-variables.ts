import { didYouMean } from '@odsl/model';
import type { ast } from '@odsl/syntax';
import { ABSENT_SERVICES, absentService } from '../library/absent.js';
import { problem } from '../problems.js';
import { SERVICES } from '../services/services.js';
import type { Evaluate } from './frame.js';
import { compileOperands } from './operands.js';
import type { Scope } from './scope.js';

export function compileActiveVariable(node: ast.ActiveVariable, scope: Scope): Evaluate {
  const service = SERVICES.get(node.service);
  const path = compileOperands(node.path, scope);
  return (frame) => {
    if (!service) {
      const hint = didYouMean(node.service, [...SERVICES.keys(), ...ABSENT_SERVICES]) ?? 'Check its spelling.';
      const error =
        absentService(node.service) ?? problem('unknownService', `There is no service named ${node.service}`, hint);
      throw scope.wordSite(node).locate(error);
    }
    if (node.version ?? node.range ?? node.options[0] ?? node.allVersions) {
      const message = `The ${node.service} service takes no version, options or range`;
      throw scope.site(node).locate(problem('argumentCount', message, `Write it as ${service.example[0]}.`));
    }
    const values = path(frame);
    return scope.site(node.path.at(-1) ?? node).attempt(() => service.read(values, scope.session));
  };
}
