import type { IToken } from 'chevrotain';
import type { CompositeCstNode, CstNode, CstNodeBuilder, GrammarAST } from 'langium';

/**
 * The range of text that a grammar rule matched. It has only those members of a CST node that Langium's parser uses.
 */
class Extent implements Pick<CompositeCstNode, 'offset' | 'end' | 'length'> {
  offset = -1;
  end = -1;
  astNode: unknown = undefined;

  /** Langium reads the text of the last parse here, to avoid parsing the same text again. We do not keep that text. */
  get root(): object {
    return {};
  }

  get length(): number {
    return this.offset < 0 ? 0 : this.end - this.offset;
  }

  /** The parser pushes a node here when it becomes the first child of a new one, as `a` does in `a.b`. */
  get content(): { push(first: Extent): void } {
    return {
      push: (first): void => {
        this.offset = first.offset;
      },
    };
  }
}

/**
 * Every method of Langium's builder, with the same parameters. If a newer Langium adds or changes one, `ExtentBuilder`
 * stops compiling. Its nodes are `Extent`s in place of Langium's own.
 */
type NodeBuilder = {
  [Name in Exclude<keyof CstNodeBuilder, 'current'>]: (
    ...args: Parameters<CstNodeBuilder[Name]>
  ) => ReturnType<CstNodeBuilder[Name]> extends CstNode ? object : unknown;
};

/**
 * Replaces Langium's builder of the concrete syntax tree (CST), and gives each node only its extent. A full CST takes
 * over a kilobyte for each token, which is too much for a script of 5 MB.
 */
export class ExtentBuilder implements NodeBuilder {
  private open: Extent[] = [];
  private lastTokenEnd = 0;

  buildRootNode(): Extent {
    this.open = [];
    this.lastTokenEnd = 0;
    return this.buildCompositeNode();
  }

  buildCompositeNode(): Extent {
    const extent = new Extent();
    this.open.push(extent);
    return extent;
  }

  buildLeafNode(token: IToken, grammarSource?: GrammarAST.AbstractElement): Pick<CstNode, 'grammarSource'> {
    const { open } = this;
    for (let at = open.length - 1; at >= 0 && (open[at] as Extent).offset < 0; at--) {
      (open[at] as Extent).offset = token.startOffset;
    }
    this.lastTokenEnd = token.startOffset + token.image.length;
    return { grammarSource };
  }

  construct(node: { $cstNode: Extent | CstNode }): void {
    const extent = this.open.pop() as Extent;
    extent.end = this.lastTokenEnd;
    node.$cstNode = extent;
  }

  removeNode(): void {
    // Extents do not know their children.
  }

  addHiddenNodes(): void {
    // Comments are kept beside the tree.
  }
}
